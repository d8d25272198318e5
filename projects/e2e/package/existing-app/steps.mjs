// Applies the diffs of docs/existing-app.md to the app, so that the page's code is the tested code.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../tools/built-package.mjs';
import { codeBlocks } from '../../../tools/docs/code-blocks.mjs';

/** The app's sources, by their paths, before any step. */
export function originalFiles() {
  const paths = readdirSync(join(import.meta.dirname, 'src/app')).map((name) => `src/app/${name}`);
  return new Map(
    paths.map((path) => [path, readFileSync(join(import.meta.dirname, path), 'utf8')]),
  );
}

/** For each numbered section of the page, its diffs as one. */
export function diffsOfPage() {
  const page = readFileSync(join(root, 'docs/existing-app.md'), 'utf8');
  const [, ...sections] = page.split(/^## \d\. /m);
  const diffsIn = (section) => codeBlocks(section).filter(({ language }) => language === 'diff');
  return sections.map((section) =>
    diffsIn(section)
      .map(({ code }) => code)
      .join(''),
  );
}

/** The files after a diff. A hunk that only adds lines goes to the top, as an import does. */
export function applyDiff(files, diff) {
  const changed = new Map(files);
  for (const part of diff.split(/^--- /m).slice(1)) {
    const [path, ...lines] = part.split(/(?<=\n)/);
    for (const hunk of lines.join('').split(/^@@\n/m)) {
      const [before, after] = [sideOf(hunk, '-'), sideOf(hunk, '+')];
      const text = changed.get(path.trim());
      assert.ok(!before || text.split(before).length === 2, `${path}lacks, or repeats:\n${before}`);
      changed.set(
        path.trim(),
        text.replace(before, () => after),
      );
    }
  }
  return changed;
}

function sideOf(hunk, sign) {
  const lines = hunk.split(/(?<=\n)/).filter((line) => line[0] === ' ' || line[0] === sign);
  return lines.map((line) => line.slice(1)).join('');
}
