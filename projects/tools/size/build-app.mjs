import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { copyPackage, ng, root } from '../built-package.mjs';

const workspace = join(root, 'tmp/size');

/** Lays out an Angular workspace that has the built package installed, and a project for each app. */
export function createWorkspace(names) {
  for (const old of ['apps', 'dist'])
    rmSync(join(workspace, old), { recursive: true, force: true });
  cpSync(join(import.meta.dirname, 'apps'), join(workspace, 'apps'), { recursive: true });
  copyPackage(workspace);
  const write = (file, json) => writeFileSync(join(workspace, file), JSON.stringify(json));
  const projects = {};
  for (const name of names) {
    const browser = `apps/${name}.ts`;
    const tsConfig = `tsconfig.${name}.json`;
    write(tsConfig, {
      extends: '../../tsconfig.json',
      compilerOptions: { paths: {}, types: [] },
      files: [browser],
    });
    // The builder's defaults are the production settings. A hidden source map adds no byte.
    const sourceMap = { scripts: true, vendor: true, hidden: true };
    const options = { browser, tsConfig, sourceMap, index: false, progress: false };
    const build = { builder: '@angular/build:application', options };
    projects[name] = { projectType: 'application', root: '', architect: { build } };
  }
  write('package.json', { private: true });
  write('angular.json', {
    version: 1,
    cli: { analytics: false, cache: { environment: 'all' } },
    projects,
  });
}

/** Builds one app of the workspace, and gives its script with the script's source map. */
export async function buildApp(name) {
  await promisify(execFile)(process.execPath, [ng, 'build', name], { cwd: workspace });
  const output = join(workspace, 'dist', name, 'browser');
  const scripts = readdirSync(output).filter((file) => file.endsWith('.js'));
  if (scripts.length > 1)
    throw new Error(`${name} has chunks that would not be counted: ${scripts}`);
  const script = join(output, 'main.js');
  return {
    code: readFileSync(script, 'utf8'),
    map: JSON.parse(readFileSync(`${script}.map`, 'utf8')),
  };
}
