import { heapOf } from '../driver/heap.mjs';
import { orderOf } from '../driver/rounds.mjs';
import { median, withRange } from '../report/median.mjs';
import { table } from '../report/table.mjs';
import { ratios } from '../report/targets.mjs';

const ROUNDS = 3;
const SIZE = 10_000;
const CHURN = { updates: 100_000, perCommit: 10 };

const STORE = { label: 'store', name: 'store', size: SIZE };
const DEXIE = { label: 'dexie', name: 'dexie', size: SIZE };
const LARGE = { label: 'large', name: 'store', size: 10 * SIZE };

const ROWS = {
  insert: 'Insert all',
  manyAdds: '1,000 adds together',
  oneAdd: 'One awaited add',
  open: 'Cold list',
  openToOne: 'Cold entity',
  get: '`getById`',
};

/** The IndexedDB store beside Dexie, each on a new profile on disk. Times are in milliseconds. */
export async function measure(lab) {
  const run = { store: [], dexie: [], large: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const entrant of orderOf([STORE, DEXIE], round)) {
      run[entrant.label].push(await measureEntrant(lab, entrant));
    }
  }
  run.large.push(await measureEntrant(lab, LARGE));
  return { ...run, churn: await measureChurn(lab) };
}

async function measureEntrant(lab, { name, size }) {
  const profile = await lab.diskProfile('tasks');
  const writer = await profile.openTab();
  const empty = await heapOf(writer);
  const insert = await writer.ask('insertAll', { name, size });
  const held = await heapOf(writer);
  await writer.ask('holdParsed', size);
  const heap = (held - empty) / ((await heapOf(writer)) - held);
  await writer.page.close();

  const openToOne = await inNewTab(profile, (tab) => tab.ask('openToOne', { name }));
  const rest = await inNewTab(profile, async (tab) => ({
    open: await tab.ask('openToList', { name, size }),
    ...(await tab.ask('timeCalls', { size })),
  }));
  await profile.close();
  return { insert, heap, openToOne, ...rest };
}

async function measureChurn(lab) {
  const collection = { name: 'store', size: SIZE };
  const profile = await lab.diskProfile('tasks');
  const inspect = async () => {
    await profile.restart();
    const opens = [];
    for (let round = 0; round < ROUNDS; round++) {
      opens.push(await inNewTab(profile, (tab) => tab.ask('openToList', collection)));
    }
    return { opens, bytes: await inNewTab(profile, (tab) => tab.ask('storedBytes')) };
  };
  await inNewTab(profile, (tab) => tab.ask('insertAll', collection));
  const fresh = await inspect();
  const bytesAtOnce = await inNewTab(profile, async (tab) => {
    await tab.ask('openToList', collection);
    await tab.ask('churn', CHURN);
    return tab.ask('storedBytes');
  });
  const used = await inspect();
  await profile.close();
  return { fresh, used, bytesAtOnce };
}

async function inNewTab(profile, work) {
  const tab = await profile.openTab();
  const result = await work(tab);
  await tab.page.close();
  return result;
}

const pick = (samples, field) => samples.map((sample) => sample[field]);

export function figures(runs) {
  const cell = (label, field) => withRange(runs.flatMap((run) => pick(run[label], field)));
  const cells = (field) => [STORE, DEXIE].map(({ label }) => cell(label, field));
  const rows = Object.entries(ROWS).map(([field, label]) => [label, ...cells(field)]);
  return table(['ms, 10,000 entities', 'This store', 'Dexie'], rows);
}

export function targets() {
  const over = (top, bottom, field) => (run) =>
    ratios(pick(run[top], field), pick(run[bottom], field));
  const timesAsFast = (field, atLeast) => ({
    label: `${ROWS[field]}: speed over Dexie`,
    atLeast,
    samples: over('dexie', 'store', field),
  });
  const growth = (field, atMost) => ({
    label: `${ROWS[field]}: 100,000 over 10,000`,
    atMost,
    samples: (run) => [run.large[0][field] / median(pick(run.store, field))],
  });
  const afterChurn = (label, samples) => ({
    label: `Updated over fresh: ${label}`,
    atMost: 2,
    samples: ({ churn }) => samples(churn),
  });
  return [
    timesAsFast('insert', 5),
    timesAsFast('manyAdds', 20),
    timesAsFast('open', 1),
    {
      label: `${ROWS.oneAdd}: cost over Dexie`,
      atMost: 1.7,
      samples: over('store', 'dexie', 'oneAdd'),
    },
    growth('open', 15),
    growth('insert', 15),
    growth('oneAdd', 2),
    {
      label: 'Heap over 100,000 parsed rows',
      atMost: 3,
      samples: (run) => pick(run.large, 'heap'),
    },
    afterChurn('opening', ({ used, fresh }) => ratios(used.opens, fresh.opens)),
    afterChurn('size', ({ bytesAtOnce, fresh }) => [bytesAtOnce / fresh.bytes]),
    afterChurn('size after restart', ({ used, fresh }) => [used.bytes / fresh.bytes]),
  ];
}
