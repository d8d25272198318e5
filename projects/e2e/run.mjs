// Builds the library and the pages that a suite needs, then runs the suite's specs.
//   node projects/e2e/run.mjs [--suite=browser|slow|servers] [--skip-build] [part of a file name ...]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { buildPackage, install, ng, root } from '../tools/built-package.mjs';
import { findChrome } from '../tools/chrome.mjs';
import { checkInstalled } from './servers/apps/commands.mjs';

/**
 * The releases whose tabs can still be open after a deploy: commits f24ef89 and e3b1ef6. Each is packed
 * beside the slow specs, the second with nothing but its main entry point.
 */
const RELEASES = ['0.1.0', '0.2.0'];

const SUITES = {
  browser: {
    folder: 'projects/e2e/browser',
    build: () => Promise.all([buildApp('demo'), buildHarness()]),
  },
  slow: {
    folder: 'projects/e2e/browser/slow',
    build: () =>
      Promise.all([buildReleases(), buildHarness().then(addServiceWorker).then(buildDatabasePage)]),
  },
  servers: { folder: 'projects/e2e/servers/specs', build: buildTracker },
};

async function node(args, env) {
  const child = spawn(process.execPath, args, {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });
  const [code] = await once(child, 'exit');
  if (code !== 0) throw new Error(`Failed: node ${args.join(' ')}`);
}

const buildApp = (name, ...flags) =>
  node([ng, 'build', 'demo', '--no-progress', `--output-path=tmp/e2e/${name}`, ...flags]);

const buildPage = (name, folder, tsConfig = `${folder}/tsconfig.json`) =>
  buildApp(name, `--browser=${folder}/main.ts`, `--ts-config=${tsConfig}`);

// Some of what the specs check is that a wrong call does not compile.
const checkTypes = (folder) => node(['node_modules/typescript/bin/tsc', '-p', folder]);

/** The harness and the specs use the built package, as an outside project would. */
async function buildHarness() {
  buildPackage();
  await buildPage('harness', 'projects/e2e/harness');
  await checkTypes('projects/e2e/browser');
}

/** Puts Angular's worker and its manifest beside the harness, for a spec to register. */
function addServiceWorker() {
  const tools = 'node_modules/@angular/service-worker';
  const folder = 'tmp/e2e/harness/browser';
  copyFileSync(`${root}/${tools}/ngsw-worker.js`, `${root}/${folder}/ngsw-worker.js`);
  return node([`${tools}/ngsw-config.js`, folder, 'projects/e2e/harness/ngsw-config.json']);
}

const buildDatabasePage = () => buildPage('indexed-db', 'projects/e2e/indexed-db-page');

async function buildReleases() {
  for (const version of RELEASES) await buildRelease(version);
}

/** The same harness, on the library as it was released. */
async function buildRelease(version) {
  const packed = `projects/e2e/browser/slow/ngx-entity-storage-${version}.tgz`;
  const folder = `tmp/e2e/package-${version}`;
  rmSync(`${root}/${folder}`, { recursive: true, force: true });
  mkdirSync(`${root}/${folder}`, { recursive: true });
  execFileSync('tar', ['-xzf', packed, '-C', folder, '--strip-components=2'], { cwd: root });
  const tsConfig = {
    extends: '../../../projects/e2e/harness/tsconfig.json',
    include: ['../../../projects/e2e/harness/released/main.ts'],
    compilerOptions: {
      // TypeScript takes the first, and the bundler the second.
      paths: {
        'ngx-entity-storage': [
          './ngx-entity-storage/types/ngx-entity-storage.d.ts',
          './ngx-entity-storage/fesm2022/ngx-entity-storage.mjs',
        ],
      },
    },
  };
  writeFileSync(`${root}/${folder}/tsconfig.json`, JSON.stringify(tsConfig));
  await buildPage(`release-${version}`, 'projects/e2e/harness/released', `${folder}/tsconfig.json`);
}

async function buildTracker() {
  checkInstalled();
  install(`${root}/projects/e2e/servers/apps`);
  buildPackage();
  await Promise.all([
    buildPage('tracker', 'projects/e2e/servers/page'),
    checkTypes('projects/e2e/servers/specs'),
  ]);
}

async function main() {
  const { values, positionals: parts } = parseArgs({
    options: { suite: { type: 'string', default: 'browser' }, 'skip-build': { type: 'boolean' } },
    allowPositionals: true,
  });
  if (!Object.hasOwn(SUITES, values.suite)) {
    throw new Error(`There is no suite "${values.suite}". Pick from: ${Object.keys(SUITES)}`);
  }
  const { folder, build } = SUITES[values.suite];
  const specs = readdirSync(`${root}/${folder}`)
    .filter((name) => name.endsWith('.spec.ts'))
    .filter((name) => !parts.length || parts.some((part) => name.includes(part)))
    .map((name) => `${folder}/${name}`);
  if (!specs.length) throw new Error(`No file in ${folder} matches: ${parts.join(', ')}`);

  if (!values['skip-build']) await build();

  // Found once, here: the fallback unpacks a browser, which two specs must not do at the same time.
  await node(['--import=tsx', '--test', '--test-reporter=spec', '--test-concurrency=2', ...specs], {
    CHROME_BIN: await findChrome(),
    TSX_TSCONFIG_PATH: 'projects/e2e/browser/tsconfig.json',
  });
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
