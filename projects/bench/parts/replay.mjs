import { runTask } from '../driver/task.mjs';

export const section = 'outbox';

/** The long queue takes more than a minute, so this part is measured in the first run only. */
export const firstRunOnly = true;

/** Microseconds a write to deliver a queue. */
export async function measure(lab, { against }) {
  const replay = (count, build) => runTask(lab, { task: 'timeReplay', warmUp: 200, count, build });
  return {
    against,
    short: await replay(1000, 'current'),
    earlier: against && (await replay(1000, 'earlier')),
    long: await replay(10000, 'current'),
  };
}

export function targets(runs) {
  return [
    { label: 'Delivering one of 10,000, µs', samples: (run) => [run.long] },
    {
      label: 'Delivering: 10,000 over 1,000',
      atMost: 1.5,
      samples: (run) => [run.long / run.short],
    },
    {
      label: `Delivering: cost over ${runs[0].against}`,
      samples: (run) => (run.against ? [run.short / run.earlier] : []),
    },
  ];
}
