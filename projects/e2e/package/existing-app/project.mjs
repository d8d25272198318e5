import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * Adds a project to an installed workspace that holds several versions of the app, so that one
 * build serves them all. The page `/?name` starts the version of that name.
 *
 * @param versions The files of each, by its name.
 * @param tested The names of those whose specs are run.
 */
export function addProject(app, name, versions, tested) {
  const root = `projects/${name}`;
  const write = (path, content) => {
    const file = join(app.folder, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  };
  const workspace = JSON.parse(app.read('angular.json'));
  const { build, test } = workspace.projects.app.architect;
  const { polyfills = [] } = build.options;

  for (const [version, files] of Object.entries(versions)) {
    for (const [path, text] of files) {
      const isWanted = !path.endsWith('.spec.ts') || tested.includes(version);
      if (isWanted) write(`${root}/src/${version}/${path}`, text);
    }
  }
  write(`${root}/src/main.ts`, mainOf(Object.keys(versions), polyfills.includes('zone.js')));
  write(`${root}/src/index.html`, '<!doctype html><base href="/" /><app-root></app-root>');
  write(`${root}/tsconfig.json`, { extends: '../../tsconfig.json', include: ['src/main.ts'] });
  write(`${root}/tsconfig.spec.json`, {
    extends: '../../tsconfig.spec.json',
    include: ['src/**/*.spec.ts'],
  });

  const buildOptions = {
    browser: `${root}/src/main.ts`,
    index: `${root}/src/index.html`,
    tsConfig: `${root}/tsconfig.json`,
    polyfills,
  };
  workspace.projects[name] = {
    projectType: 'application',
    root,
    sourceRoot: `${root}/src`,
    architect: {
      build: { ...build, options: buildOptions },
      test: { ...test, options: { ...test.options, tsConfig: `${root}/tsconfig.spec.json` } },
    },
  };
  write('angular.json', workspace);
}

function mainOf(names, hasZone) {
  const start = (name) => `
    if (location.search === '?${name}') {
      Promise.all([import('./${name}/src/app/app'), import('./${name}/src/app/app.config')]).then(
        ([{ App }, { appConfig }]) =>
          bootstrapApplication(App, { providers: [${hasZone ? 'provideZoneChangeDetection(), ' : ''}appConfig.providers] }),
      );
    }`;
  return `
    import { provideZoneChangeDetection } from '@angular/core';
    import { bootstrapApplication } from '@angular/platform-browser';
    ${names.map(start).join('')}`;
}
