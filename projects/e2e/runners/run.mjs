// Packs the library, unpacks it beside the test runners, and runs each of them on it.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { install, root } from '../../tools/built-package.mjs';
import { extractExamples } from './extract-examples.mjs';

const here = import.meta.dirname;
const packed = join(here, 'tmp/packed');
const installed = join(here, 'node_modules/ngx-entity-storage');

install(root);
install(here);
for (const folder of [packed, installed]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}
execSync(`npm pack "${root}"`, { cwd: packed, encoding: 'utf8', stdio: 'pipe' });
const archive = join(packed, readdirSync(packed)[0]);
execFileSync('tar', ['-xzf', archive, '--strip-components=1', '-C', installed]);
extractExamples();

const tests = readdirSync(join(here, 'node'))
  .filter((name) => name.endsWith('.test.mjs'))
  .map((name) => join('node', name));
const { status } = spawnSync(process.execPath, ['--test', '--test-reporter=spec', ...tests], {
  cwd: here,
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
