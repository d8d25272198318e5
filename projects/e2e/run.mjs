// Builds the library, the demo and the harness, then runs the specs in browser/.
//   npm run test:e2e -- [--skip-build] [part of a spec's file name ...]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { ng, root } from '../tools/built-package.mjs';
import { findChrome } from '../tools/chrome.mjs';

const SPECS = 'projects/e2e/browser';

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

/** The harness and the specs use the built package, as an outside project would. */
async function buildHarness() {
  await node([ng, 'build', 'ngx-entity-storage']);
  await buildApp(
    'harness',
    '--browser=projects/e2e/harness/main.ts',
    '--ts-config=projects/e2e/harness/tsconfig.json',
  );
  // Some of what the specs check is that a wrong call does not compile.
  await node(['node_modules/typescript/bin/tsc', '-p', SPECS]);
}

async function main() {
  const { values, positionals: parts } = parseArgs({
    options: { 'skip-build': { type: 'boolean' } },
    allowPositionals: true,
  });
  const specs = readdirSync(`${root}/${SPECS}`)
    .filter((name) => name.endsWith('.spec.ts'))
    .filter((name) => !parts.length || parts.some((part) => name.includes(part)))
    .map((name) => `${SPECS}/${name}`);
  if (!specs.length) throw new Error(`No file in ${SPECS} matches: ${parts.join(', ')}`);

  if (!values['skip-build']) await Promise.all([buildApp('demo'), buildHarness()]);

  // Found once, here: the fallback unpacks a browser, which two specs must not do at the same time.
  await node(['--import=tsx', '--test', '--test-reporter=spec', '--test-concurrency=2', ...specs], {
    CHROME_BIN: await findChrome(),
    TSX_TSCONFIG_PATH: `${SPECS}/tsconfig.json`,
  });
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
