import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { root } from '../../tools/built-package.mjs';
import { chart } from './chart.mjs';
import { sections } from './tables.mjs';

/** Replaces the chart, and what stands between `<!-- name -->` and `<!-- /name -->` on the page. */
export async function writeDocs(results) {
  const filepath = join(root, 'docs/performance.md');
  let page = readFileSync(filepath, 'utf8');
  for (const [name, text] of Object.entries(sections(results))) {
    const place = new RegExp(`(?<=<!-- ${name} -->)[^]*(?=<!-- /${name} -->)`);
    if (!place.test(page)) throw new Error(`${filepath} has no place for "${name}".`);
    page = page.replace(place, () => `\n\n${text}\n\n`);
  }
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
  writeFileSync(join(root, 'docs/performance.svg'), chart(results.speed));
}
