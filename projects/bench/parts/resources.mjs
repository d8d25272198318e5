import { runTask } from '../driver/task.mjs';
import { targetTable } from '../report/targets.mjs';

const ROUNDS = 3;

/** What one write costs with 20 resources open over 10,000 entities. */
export async function measure(lab) {
  const samples = [];
  for (let round = 0; round < ROUNDS; round++) {
    samples.push(await runTask(lab, { task: 'timeResources', warmUp: 200, count: 10000 }));
  }
  return samples;
}

export function report(runs) {
  const labels = { accepted: 'that the server accepts', queued: 'that is queued offline' };
  const targets = Object.entries(labels).map(([kind, label]) => ({
    label: `ms for a write ${label}`,
    atMost: 16,
    samples: (run) => run.map((sample) => sample[kind] / 1000),
  }));
  return targetTable(targets, runs);
}
