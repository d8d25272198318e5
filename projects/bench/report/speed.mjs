import { CONTENDERS, LABELS, LAYOUTS, PEERS } from './contenders.mjs';
import { figure, median, withRange } from './median.mjs';
import { table } from './table.mjs';
import { ratios } from './targets.mjs';

const OPERATIONS = {
  firstOpen: 'Open, cold',
  open: 'Open',
  add: 'Add',
  replace: 'Replace',
  remove: 'Remove',
  getById: '`getById`',
  getAll: '`getAll`',
  otherTab: "Another tab's change",
};

/** One run's microseconds for an operation, one number a round. Empty if it was not measured. */
function costs(run, { name, operation, size = 1000, build = 'current' }) {
  const entrant = run.entrants.find(
    (entrant) => entrant.name === name && entrant.size === size && entrant.build === build,
  );
  return entrant?.samples.map((sample) => sample[operation]) ?? [];
}

export const allCosts = (runs, what) => runs.flatMap((run) => costs(run, what));

/** A target's samples: the first cost over the second. */
const over = (dividend, divisor) => (run) => ratios(costs(run, dividend), costs(run, divisor));

/** The layout's speed over that of the peer with the lowest median in the same run. */
const overBestPeer = (name, operation) => (run) => {
  const peers = PEERS.map((peer) => costs(run, { name: peer, operation }));
  if (peers.some((samples) => !samples.length)) return [];
  const [best] = peers.toSorted((a, b) => median(a) - median(b));
  return ratios(best, costs(run, { name, operation }));
};

const TARGETS = [
  ...['add', 'replace'].flatMap((operation) => [
    {
      label: `Records, ${operation}: cost over raw keys`,
      atMost: 2.5,
      samples: over({ name: 'records', operation }, { name: 'raw', operation }),
    },
    {
      label: `Array, ${operation}: speed over best peer`,
      atLeast: 1,
      samples: overBestPeer('array', operation),
    },
  ]),
  {
    label: 'Records, add: 10,000 over 1,000',
    atMost: 1.5,
    samples: over(
      { name: 'records', operation: 'add', size: 10000 },
      { name: 'records', operation: 'add' },
    ),
  },
  ...[
    { name: 'records', label: 'Records', coldLimit: 11 },
    { name: 'array', label: 'Array', coldLimit: 4.5 },
  ].flatMap(({ name, label, coldLimit }) => [
    {
      label: `${label}, \`getById\`: speed over hand-written`,
      atLeast: 100,
      samples: over({ name: 'byHand', operation: 'getById' }, { name, operation: 'getById' }),
    },
    {
      label: `${label}, cold: cost over hand-written`,
      atMost: coldLimit,
      samples: over({ name, operation: 'firstOpen' }, { name: 'byHand', operation: 'firstOpen' }),
    },
  ]),
];

function comparisonsWith(commit) {
  return LAYOUTS.flatMap((name) =>
    Object.entries(OPERATIONS).map(([operation, label]) => ({
      label: `${LABELS[name]}, ${label}: cost over ${commit}`,
      samples: over({ name, operation }, { name, operation, build: 'earlier' }),
    })),
  );
}

function timeTable(runs, size) {
  const entrants = runs[0].entrants.filter((one) => one.size === size && one.build === 'current');
  const names = entrants.filter(({ samples }) => samples.length).map(({ name }) => name);
  const rows = Object.entries(OPERATIONS).map(([operation, label]) => {
    const cell = (name) => withRange(allCosts(runs, { name, operation, size }));
    return [label, ...names.map(cell)];
  });
  const notes = entrants
    .filter(({ samples }) => !samples.length)
    .map(({ name }) => `${LABELS[name]} has no room for this many.`);
  const head = [`µs, ${figure(size)} entities`, ...names.map((name) => LABELS[name])];
  return [table(head, rows), ...notes].join('\n\n');
}

export const figures = (runs) => runs[0].sizes.map((size) => timeTable(runs, size)).join('\n\n');

export const targets = (runs) => [...TARGETS, ...comparisonsWith(runs[0].against)];

/** What the chart shows. */
export function replaceCosts(runs) {
  return CONTENDERS.map((name) => ({
    name,
    cost: median(allCosts(runs, { name, operation: 'replace' })),
  }));
}
