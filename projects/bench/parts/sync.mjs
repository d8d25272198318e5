import { heapOf } from '../driver/heap.mjs';
import { orderOf } from '../driver/rounds.mjs';
import { ratios } from '../report/targets.mjs';

const ROUNDS = 3;
const CHANGE_PASSES = 5;
const WARM_UP = 2000;

const ENTRANTS = [
  { label: 'library', task: 'syncFirst', size: 50_000 },
  { label: 'dexie', task: 'fetchIntoDexie', size: 50_000 },
  { label: 'small', task: 'syncFirst', size: 10_000 },
  { label: 'large', task: 'syncFirst', size: 100_000 },
];

/** Passes into the IndexedDB store, each on a new profile on disk. Times are in milliseconds. */
export async function measure(lab) {
  const run = { library: [], dexie: [], small: [], large: [], heap: [], bytes: [], tasks: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const { label, task, size } of orderOf(ENTRANTS, round)) {
      const profile = await lab.diskProfile('tasks');
      const tab = await profile.openTab();
      await tab.ask(task, WARM_UP);
      const empty = await heapOf(tab);
      run[label].push(await tab.ask(task, size));
      if (label === 'large') await inspect(tab, size, empty, run);
      await profile.close();
    }
  }
  return run;
}

async function inspect(tab, size, emptyHeap, run) {
  for (let pass = 0; pass < CHANGE_PASSES; pass++) run.tasks.push(await tab.ask('syncChanges'));
  run.bytes.push(await tab.ask('localStorageBytes'));
  const held = await heapOf(tab);
  await tab.ask('holdParsed', size);
  run.heap.push((held - emptyHeap) / ((await heapOf(tab)) - held));
}

export function targets() {
  return [
    { label: 'First pass of 50,000, ms', samples: (run) => run.library },
    {
      label: 'Speed over `fetch` with Dexie',
      atLeast: 3,
      samples: (run) => ratios(run.dexie, run.library),
    },
    {
      label: 'Cost, 100,000 over 10,000',
      atMost: 12,
      samples: (run) => ratios(run.large, run.small),
    },
    { label: 'Ten changes to 100,000: longest task, ms', atMost: 50, samples: (run) => run.tasks },
    { label: 'Heap over the parsed rows', atMost: 3, samples: (run) => run.heap },
    {
      label: 'localStorage, kB',
      atMost: 10,
      samples: (run) => run.bytes.map((bytes) => bytes / 1000),
    },
  ];
}
