import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { root } from '../built-package.mjs';

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` on a page, for each name. */
export async function writeSections(path, sections) {
  const filepath = join(root, path);
  let page = readFileSync(filepath, 'utf8');
  for (const [name, text] of Object.entries(sections)) {
    const place = new RegExp(`(?<=<!-- ${name} -->)[^]*(?=<!-- /${name} -->)`);
    if (!place.test(page)) throw new Error(`${path} has no place for "${name}".`);
    page = page.replace(place, () => `\n\n${text}\n\n`);
  }
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
}
