import { spawnSync } from 'node:child_process';

const DJANGO = ['rest_framework', 'django_filters'];
const FASTAPI = ['fastapi', 'uvicorn', 'sqlalchemy'];
/** Importing them would take as long again as starting the server. */
const HAS_MODULES =
  'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))';

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;

/** Debian installs for its own Python, which a version manager can hide on the PATH. */
const findPython = (modules) =>
  ['/usr/bin/python3', 'python3'].find((python) => succeeds(python, '-c', HAS_MODULES, ...modules));

const hasRails = () =>
  succeeds('ruby', '-e', '%w[railties activerecord actionpack sqlite3 puma].each { |n| gem n }');

/** What starts each server, in the folder of its name. Each prints where it listens. */
export const COMMANDS = {
  django: () => [findPython(DJANGO) ?? 'python3', '-B', 'serve.py'],
  fastapi: () => [findPython(FASTAPI) ?? 'python3', '-B', 'serve.py'],
  rails: () => ['puma', '--environment=production', '--bind=tcp://127.0.0.1:0'],
  odata: () => [process.execPath, 'serve.mjs'],
  'json-api': () => [process.execPath, 'serve.mjs'],
  'json-server': () => [process.execPath, 'serve.mjs'],
};

/** Throws, naming the packages to install, unless Django, FastAPI and Rails are here. */
export function checkInstalled() {
  const missing = [];
  if (!findPython(DJANGO)) missing.push('python3-djangorestframework python3-django-filters');
  if (!findPython(FASTAPI)) missing.push('python3-fastapi python3-uvicorn python3-sqlalchemy');
  if (!hasRails())
    missing.push('ruby-railties ruby-activerecord ruby-actionpack ruby-sqlite3 puma');
  if (!missing.length) return;
  throw new Error(
    'These specs need Django REST framework, FastAPI and Rails. On Debian or Ubuntu, run:\n' +
      `  sudo apt-get install ${missing.join(' ')}`,
  );
}
