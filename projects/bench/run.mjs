// Measures the library beside its peers, and prints each target as met or missed.
//   npm run bench -- --write                   also rewrites the figures in the docs
//   npm run bench -- speed queue --against f24ef89     adds that commit's build as a contender
//   npm run bench -- speed --only records,raw --sizes 100,10000 --rounds 15
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { buildPages } from './driver/build.mjs';
import { openLab } from './driver/lab.mjs';
import * as autosave from './parts/autosave.mjs';
import * as delivery from './parts/delivery.mjs';
import * as heap from './parts/heap.mjs';
import * as indexedDb from './parts/indexed-db.mjs';
import * as queue from './parts/queue.mjs';
import * as races from './parts/races.mjs';
import * as replay from './parts/replay.mjs';
import * as resources from './parts/resources.mjs';
import * as speed from './parts/speed.mjs';
import * as sync from './parts/sync.mjs';
import { CONTENDERS } from './report/contenders.mjs';
import { targetRows, targetTable } from './report/targets.mjs';
import { writeDocs } from './report/write-docs.mjs';

/**
 * Each part has `measure(lab, options)` for one run, and `figures(runs)`, which gives Markdown, or
 * `targets(runs)`, or both. Parts with the same `section` share a table.
 */
const PARTS = {
  speed,
  heap,
  races,
  queue,
  replay,
  delivery,
  autosave,
  resources,
  'indexed-db': indexedDb,
  sync,
};

const sectionOf = (part) => PARTS[part].section ?? part;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: 'string' },
    only: { type: 'string' },
    sizes: { type: 'string' },
    rounds: { type: 'string', default: '5' },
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
const sectionNames = [...new Set(parts.map(sectionOf))];
const leftOut = Object.keys(PARTS).filter(
  (part) => !parts.includes(part) && sectionNames.includes(sectionOf(part)),
);
if (values.write && values.only) throw new Error('--write needs all contenders.');
if (values.write && leftOut.length > 0) throw new Error(`--write also needs ${leftOut.join(' ')}.`);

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
const sections = Object.fromEntries(sectionNames.map((name) => [name, reportOf(name)]));

function reportOf(section) {
  const own = parts.filter((part) => sectionOf(part) === section);
  const tables = own.map((part) => PARTS[part].figures?.(runs[part]));
  const rows = own.flatMap((part) =>
    targetRows(PARTS[part].targets?.(runs[part]) ?? [], runs[part]),
  );
  return [...tables, targetTable(rows)].filter(Boolean).join('\n\n');
}

console.log(
  await format([machine, ...Object.values(sections)].join('\n\n'), { parser: 'markdown' }),
);
if (values.write) await writeDocs({ ...sections, machine }, runs);
