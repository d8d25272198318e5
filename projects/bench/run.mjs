// Measures the library beside its peers, and prints each target as met or missed.
//   npm run bench -- --runs 3 --write          also rewrites the figures in the docs
//   npm run bench -- speed queue --against f24ef89     adds that commit's build as a contender
//   npm run bench -- speed --only records,raw --sizes 100,10000 --rounds 15
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { buildPages } from './driver/build.mjs';
import { openLab } from './driver/lab.mjs';
import * as heap from './parts/heap.mjs';
import * as indexedDb from './parts/indexed-db.mjs';
import * as queue from './parts/queue.mjs';
import * as races from './parts/races.mjs';
import * as replay from './parts/replay.mjs';
import * as resources from './parts/resources.mjs';
import * as speed from './parts/speed.mjs';
import { CONTENDERS } from './report/contenders.mjs';
import { writeDocs } from './report/write-docs.mjs';

/** Each part has `measure(lab, options)` for one run, and `report(runs)`, which gives Markdown. */
const PARTS = { speed, races, heap, queue, replay, resources, 'indexed-db': indexedDb };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: 'string' },
    only: { type: 'string' },
    sizes: { type: 'string' },
    rounds: { type: 'string', default: '7' },
    runs: { type: 'string', default: '1' },
    write: { type: 'boolean' },
  },
});

function choose(given, known, fallback = known) {
  const unknown = given?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is none of ${known.join(', ')}.`);
  return given?.length ? given : fallback;
}

function count(option) {
  const number = Number(values[option]);
  if (Number.isInteger(number) && number >= 1) return number;
  throw new Error(`--${option} takes a whole number from 1.`);
}

const parts = choose(positionals, Object.keys(PARTS));
const runCount = count('runs');
const options = {
  names: choose(values.only?.split(','), CONTENDERS),
  sizes: choose(values.sizes?.split(','), ['100', '1000', '10000'], ['1000']).map(Number),
  rounds: count('rounds'),
  against: values.against,
};
if (values.write && (runCount < 3 || values.only)) {
  throw new Error('--write needs --runs 3 or more, and all contenders.');
}

buildPages(values.against);
const runs = Object.fromEntries(parts.map((part) => [part, []]));
const loads = [];
let browserVersion;
for (let run = 1; run <= runCount; run++) {
  const lab = await openLab();
  browserVersion = lab.version;
  try {
    for (const part of parts) {
      if (run > 1 && PARTS[part].firstRunOnly) continue;
      const start = Date.now();
      runs[part].push(await PARTS[part].measure(lab, options));
      const seconds = Math.round((Date.now() - start) / 1000);
      console.error(`Run ${run} of ${runCount}: ${part} took ${seconds} s`);
      loads.push(loadavg()[0]);
    }
  } finally {
    await lab.close();
  }
}

const month = new Date().toLocaleDateString('en', { month: 'long', year: 'numeric' });
const machine =
  `Headless Chromium ${browserVersion} on ${cpus().length} cores (${cpus()[0].model.trim()}), ` +
  `${month}, with a load average of up to ${Math.max(...loads).toFixed(1)}.`;
const sections = Object.fromEntries(parts.map((part) => [part, PARTS[part].report(runs[part])]));

console.log(
  await format([machine, ...Object.values(sections)].join('\n\n'), { parser: 'markdown' }),
);
if (values.write) await writeDocs({ ...sections, machine }, runs);
