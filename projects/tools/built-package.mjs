import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');
export const ng = join(root, 'node_modules/@angular/cli/bin/ng.js');
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Installs the dependencies of a folder that has a lock file, unless they are up to date. */
export function install(cwd) {
  const script = join(import.meta.dirname, 'install.mjs');
  execFileSync(process.execPath, [script], { cwd, stdio: 'inherit' });
}

/** Builds the library, unless the build is newer than all that it is made from. */
export function buildPackage() {
  install(root);
  const sources = join(root, 'projects/ngx-entity-storage');
  const inputs = [
    ...readdirSync(sources, { recursive: true }).map((file) => join(sources, file)),
    ...['angular.json', 'tsconfig.json', 'package-lock.json'].map((file) => join(root, file)),
  ];
  // ng-packagr writes this file last.
  const built = modified(join(root, 'dist/ngx-entity-storage/package.json'));
  if (inputs.some((input) => modified(input) >= built)) {
    execFileSync(process.execPath, [ng, 'build', manifest.name], {
      cwd: root,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  }
}

/** Puts the built library into a folder's `node_modules`, as an install would. */
export function copyPackage(folder) {
  const target = join(folder, 'node_modules', manifest.name);
  rmSync(target, { recursive: true, force: true });
  for (const file of ['package.json', 'dist/ngx-entity-storage']) {
    cpSync(join(root, file), join(target, file), { recursive: true });
  }
}
