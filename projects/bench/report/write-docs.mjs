import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { root } from '../../tools/built-package.mjs';
import { chart } from './chart.mjs';

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` on the page, for each name. */
export async function writeSections(sections) {
  const filepath = join(root, 'docs/performance.md');
  let page = readFileSync(filepath, 'utf8');
  for (const [name, text] of Object.entries(sections)) {
    const place = new RegExp(`(?<=<!-- ${name} -->)[^]*(?=<!-- /${name} -->)`);
    if (!place.test(page)) throw new Error(`${filepath} has no place for "${name}".`);
    page = page.replace(place, () => `\n\n${text}\n\n`);
  }
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
}

export function writeChart(costs) {
  writeFileSync(join(root, 'docs/performance.svg'), chart(costs));
}
