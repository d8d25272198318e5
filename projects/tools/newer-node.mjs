import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './built-package.mjs';

/**
 * The path of a Node of at least this major version: that of a setting such as `NODE_24_BIN`, the
 * one that is running, or conda-forge's. Undefined if it would need micromamba, and that is absent.
 */
export function findNode(major) {
  const setting = process.env[`NODE_${major}_BIN`];
  if (setting) return setting;
  if (parseInt(process.versions.node) >= major) return process.execPath;

  const prefix = join(root, `tmp/node-${major}`);
  const node = join(prefix, process.platform === 'win32' ? 'node.exe' : 'bin/node');
  if (existsSync(node)) return node;
  if (spawnSync('micromamba', ['--version']).error) return undefined;
  const options = ['--yes', '--quiet', '--override-channels', '--channel', 'conda-forge'];
  execFileSync('micromamba', ['create', ...options, '--prefix', prefix, `nodejs=${major}`]);
  return node;
}

export const howToGetNode = (major) =>
  `needs Node ${major} or later: install micromamba, or set NODE_${major}_BIN to its path`;
