import { spawnSync } from 'node:child_process';

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;

/** Debian installs for its own Python, which a version manager can hide on the PATH. */
const findPython = () =>
  ['/usr/bin/python3', 'python3'].find((python) =>
    succeeds(python, '-c', 'import rest_framework, django_filters'),
  );

const hasRails = () =>
  succeeds('ruby', '-e', '%w[railties activerecord actionpack sqlite3 puma].each { |n| gem n }');

/** What starts each server, in the folder of its name. Each prints where it listens. */
export const COMMANDS = {
  django: () => [findPython() ?? 'python3', '-B', 'serve.py'],
  rails: () => ['puma', '--environment=production', '--bind=tcp://127.0.0.1:0'],
  odata: () => [process.execPath, 'serve.mjs'],
  'json-api': () => [process.execPath, 'serve.mjs'],
};

/** Throws, naming the packages to install, unless Django and Rails are here. */
export function checkInstalled() {
  const missing = [];
  if (!findPython()) missing.push('python3-djangorestframework python3-django-filters');
  if (!hasRails())
    missing.push('ruby-railties ruby-activerecord ruby-actionpack ruby-sqlite3 puma');
  if (!missing.length) return;
  throw new Error(
    'These specs need Django REST framework and Rails. On Debian or Ubuntu, run:\n' +
      `  sudo apt-get install ${missing.join(' ')}`,
  );
}
