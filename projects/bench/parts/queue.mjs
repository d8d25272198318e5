import { orderOf } from '../driver/rounds.mjs';
import { runTask } from '../driver/task.mjs';
import { ratios } from '../report/targets.mjs';

const ROUNDS = 3;

export const section = 'outbox';

/** What queueing a write costs, in a short queue, in a long one, and in the earlier build's. */
export async function measure(lab, { against }) {
  const entrants = [
    { name: 'short', count: 1000, build: 'current' },
    { name: 'long', count: 10000, build: 'current' },
    ...(against ? [{ name: 'earlier', count: 10000, build: 'earlier' }] : []),
  ];
  const run = { against, short: [], long: [], earlier: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, count, build } of orderOf(entrants, round)) {
      run[name].push(await runTask(lab, { task: 'timeQueue', warmUp: 500, count, build }));
    }
  }
  return run;
}

export function targets(runs) {
  const { against } = runs[0];
  const queueing = (samples) => samples.map(({ queue }) => queue);
  const reading = (samples) => samples.map(({ withRead, alone }) => withRead / alone);
  return [
    { label: 'Queueing one of 10,000, µs', samples: (run) => queueing(run.long) },
    {
      label: 'Queueing: 10,000 over 1,000',
      atMost: 1.5,
      samples: (run) => ratios(queueing(run.long), queueing(run.short)),
    },
    {
      label: `Queueing: cost over ${against}`,
      atMost: 2,
      samples: (run) => ratios(queueing(run.long), queueing(run.earlier)),
    },
    {
      label: 'Queueing and reading, over queueing',
      atMost: 20,
      samples: (run) => reading(run.long),
    },
    { label: `The same in ${against}`, samples: (run) => reading(run.earlier) },
  ];
}
