import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../tools/built-package.mjs';
import { writeSections } from '../../tools/docs/write-sections.mjs';
import { chart } from './chart.mjs';
import { headline } from './headline.mjs';
import { replaceCosts } from './speed.mjs';

/** Rewrites the figures of the parts that ran: their sections, the chart and the README's table. */
export async function writeDocs(sections, runs) {
  await writeSections('docs/performance.md', sections);
  if (!runs.speed) return;
  writeFileSync(join(root, 'docs/performance.svg'), chart(replaceCosts(runs.speed)));
  if (runs.races) await writeSections('README.md', { headline: headline(runs) });
}
