// Installs the library in new apps outside the checkout, and uses them. The git URL gives the last
// commit; the packed file gives the working tree. `npm run test:package -- angular-21` runs one part.
// Angular 21 installs the packed file and 22 the git URL, or the other way round with `--swap`.
import { execSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { install, root } from '../../tools/built-package.mjs';
import { findNode } from '../../tools/newer-node.mjs';

const here = import.meta.dirname;
const options = { swap: { type: 'boolean' } };
const { values: flags, positionals: chosen } = parseArgs({ options, allowPositionals: true });
const parts = chosen.length ? chosen : ['packed-file', 'ng-add', 'angular-21', 'angular-22'];

install(root);
// Here, since two parts must not install it at the same time.
if (parts.some((part) => part.startsWith('angular'))) findNode(24);
const scratch = mkdtempSync(join(tmpdir(), 'ngx-entity-storage-'));
try {
  execSync(`npm pack "${root}"`, { cwd: scratch, encoding: 'utf8', stdio: 'pipe' });
  const env = { ...process.env, PACKED_FILE: join(scratch, readdirSync(scratch)[0]) };
  if (flags.swap) env.SWAP_SOURCES = 'true';
  const tests = parts.map((part) => join(here, `checks/${part}.test.mjs`));
  const args = ['--test', '--test-reporter=spec', '--test-concurrency=2', ...tests];
  process.exitCode = spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
