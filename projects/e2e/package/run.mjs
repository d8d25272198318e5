// Installs the library in new apps outside the checkout, and uses them. The git URL gives the last
// commit; the packed file gives the working tree. `npm run test:package -- angular-21` runs one part.
import { execSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { install, root } from '../../tools/built-package.mjs';

const here = import.meta.dirname;
const chosen = process.argv.slice(2);
const parts = chosen.length ? chosen : ['packed-file', 'ng-add', 'angular-21', 'angular-22'];

install(root);
install(here);
const scratch = mkdtempSync(join(tmpdir(), 'ngx-entity-storage-'));
try {
  execSync(`npm pack "${root}"`, { cwd: scratch, encoding: 'utf8', stdio: 'pipe' });
  const env = { ...process.env, PACKED_FILE: join(scratch, readdirSync(scratch)[0]) };
  const tests = parts.map((part) => join(here, `checks/${part}.test.mjs`));
  const args = ['--test', '--test-reporter=spec', '--test-concurrency=2', ...tests];
  process.exitCode = spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
