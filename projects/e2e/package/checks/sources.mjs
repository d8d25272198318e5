import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { root } from '../../../tools/built-package.mjs';

const commit = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: root, encoding: 'utf8' }).trim();
const sources = [
  { name: 'the packed file', location: process.env.PACKED_FILE },
  { name: 'a git URL', location: `git+${pathToFileURL(root)}#${commit}` },
];
if (process.env.SWAP_SOURCES) sources.reverse();

/** Where each Angular's app installs the library from. */
export const [sourceFor21, sourceFor22] = sources;
