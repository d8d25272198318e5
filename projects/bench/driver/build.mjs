import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  buildPackage,
  copyPackage,
  install,
  manifest,
  ng,
  root,
} from '../../tools/built-package.mjs';

export const project = join(import.meta.dirname, '..');

const run = (file, args, cwd) => execFileSync(file, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Builds the page for production against the built package, and against a commit's if one is named. */
export function buildPages(commit) {
  buildPackage();
  install(project);
  if (commit) {
    const installed = join(project, 'node_modules', manifest.name);
    rmSync(installed, { recursive: true, force: true });
    cpSync(buildCommit(commit), installed, { recursive: true });
    run(process.execPath, [ng, 'build', '--configuration=earlier'], project);
  }
  copyPackage(project);
  run(process.execPath, [ng, 'build'], project);
}

/** Builds a commit's library with this checkout's tools, once, and gives the package's folder. */
function buildCommit(commit) {
  const hash = run('git', ['rev-parse', '--verify', `${commit}^{commit}`], root).trim();
  const checkout = join(root, 'tmp/bench', hash);
  const built = join(checkout, 'dist', manifest.name);
  if (existsSync(join(built, 'package.json'))) return built;

  mkdirSync(checkout, { recursive: true });
  const files = ['angular.json', 'package.json', 'tsconfig.json', `projects/${manifest.name}`];
  run('git', ['archive', `--output=${join(checkout, 'source.tar')}`, hash, ...files], root);
  run('tar', ['-xf', 'source.tar'], checkout);
  run(process.execPath, [ng, 'build', manifest.name], checkout);
  return built;
}
