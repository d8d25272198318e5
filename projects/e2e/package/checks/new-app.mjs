import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { findNode, howToGetNode } from '../../../tools/newer-node.mjs';

export const packedFile = process.env.PACKED_FILE;
assert.ok(packedFile, 'Run this through npm run test:package.');

const templates = join(import.meta.dirname, '..');

/** Runs a shell command to a successful end, and returns all that it printed. */
export function run(command, cwd, variables) {
  // What npm and the test runner tell their children would tie a new app to this checkout.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NODE_TEST_CONTEXT|npm_package_.*|npm_config_local_prefix)$/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), ...variables };
  const result = spawnSync(command, { cwd, env, shell: true, encoding: 'utf8', timeout: 900_000 });
  const output = stripVTControlCharacters(`${result.stdout}${result.stderr}`);
  assert.equal(result.status, 0, `${command}\n${result.error ?? ''}${output}`);
  return output;
}

/** Copies a template and the shared sources beside the packed file, to be run on the given Node. */
export function newApp(name, node = process.execPath) {
  const folder = join(dirname(packedFile), name);
  cpSync(join(templates, name), folder, { recursive: true });
  cpSync(join(templates, 'app'), join(folder, 'src'), { recursive: true });
  const PATH = dirname(node) + delimiter + process.env.PATH;
  const runHere = (command, variables) => run(command, folder, { PATH, ...variables });
  return {
    folder,
    run: runHere,
    ng: (command, variables) => runHere(`npx --no -- ng ${command}`, variables),
    read: (file) => readFileSync(join(folder, file), 'utf8'),
  };
}

/** A Node that Angular 22 runs on. */
export function recentNode() {
  const node = findNode(24);
  assert.ok(node, `Angular 22 ${howToGetNode(24)}.`);
  return node;
}
