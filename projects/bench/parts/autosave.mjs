import { runTask } from '../driver/task.mjs';
import { median } from '../report/median.mjs';

const SAVES = 1000;

export const section = 'outbox';

/** A form of 50 kB that saves itself offline, with `coalesce`. */
export function measure(lab) {
  return runTask(lab, { task: 'timeAutosaves', warmUp: 50, count: SAVES });
}

export const targets = () => [
  {
    label: '1,000 autosaves: localStorage, kB',
    atMost: 300,
    samples: ({ mostBytes }) => [mostBytes / 1000],
  },
  {
    label: 'Last ten autosaves over the first hundred',
    atMost: 1.5,
    samples: ({ times }) => times.slice(-10).map((time) => time / median(times.slice(0, 100))),
  },
];
