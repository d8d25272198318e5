import { runTask } from '../driver/task.mjs';

const ROUNDS = 3;

export const section = 'outbox';

/** What one write costs with 20 resources open over 10,000 entities. */
export async function measure(lab) {
  const samples = [];
  for (let round = 0; round < ROUNDS; round++) {
    samples.push(await runTask(lab, { task: 'timeResources', warmUp: 200, count: 10000 }));
  }
  return samples;
}

export function targets() {
  return ['accepted', 'queued'].map((kind) => ({
    label: `Twenty resources, ${kind} write, ms`,
    atMost: 16,
    samples: (run) => run.map((sample) => sample[kind] / 1000),
  }));
}
