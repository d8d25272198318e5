// Measures the library beside its peers, and prints each target as met or missed.
//   npm run bench -- --write      also rewrites the figures and the chart of docs/performance.md
//   npm run bench -- speed --only records,raw --sizes 1000 --rounds 15
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { measureHeap } from './driver/heap.mjs';
import { buildPage, openLab } from './driver/lab.mjs';
import { measureOutbox } from './driver/outbox.mjs';
import { measureRaces } from './driver/race.mjs';
import { measureSpeed } from './driver/speed.mjs';
import { LABELS } from './report/contenders.mjs';
import { sections } from './report/tables.mjs';
import { writeDocs } from './report/write-docs.mjs';

const PARTS = {
  speed: measureSpeed,
  races: measureRaces,
  heap: measureHeap,
  outbox: measureOutbox,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    sizes: { type: 'string' },
    rounds: { type: 'string', default: '9' },
    write: { type: 'boolean' },
  },
});

function choose(given, known) {
  const unknown = given?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is none of ${known.join(', ')}.`);
  return given?.length ? given : known;
}

const parts = choose(positionals, Object.keys(PARTS));
const names = choose(values.only?.split(','), Object.keys(LABELS));
const sizes = choose(values.sizes?.split(','), ['100', '1000', '10000']).map(Number);
const rounds = Number(values.rounds);
if (!Number.isInteger(rounds) || rounds < 1)
  throw new Error('--rounds takes a whole number from 1.');
if (values.write && (positionals.length || values.only || values.sizes)) {
  throw new Error('--write needs the whole benchmark.');
}

buildPage();
const lab = await openLab();
const results = {};
const loads = [];
try {
  for (const part of parts) {
    results[part] = await PARTS[part](lab, { names, sizes, rounds });
    loads.push(loadavg()[0]);
  }
} finally {
  await lab.close();
}
const month = new Date().toLocaleDateString('en', { month: 'long', year: 'numeric' });
results.machine =
  `Headless Chromium ${lab.version} on ${cpus().length} cores (${cpus()[0].model.trim()}), ${month}; ` +
  `${rounds} rounds, with a load average of ${loads[0].toFixed(1)} at their end.`;

const text = Object.values(sections(results)).filter(Boolean).join('\n\n');
console.log(await format(text, { parser: 'markdown' }));
if (values.write) await writeDocs(results);
