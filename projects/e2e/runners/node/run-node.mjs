import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

/** Runs Node to a successful end, and returns all that it printed. */
export function runNode(args, node = process.execPath) {
  // With this variable, a child would report to the test runner instead of printing.
  const { NODE_TEST_CONTEXT, ...env } = process.env;
  const result = spawnSync(node, args, { env, encoding: 'utf8', timeout: 300_000 });
  const output = stripVTControlCharacters(`${result.stdout}${result.stderr}`);
  assert.equal(result.status, 0, `${result.error ?? ''}${output}`);
  return output;
}
