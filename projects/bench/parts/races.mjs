import { setTimeout as sleep } from 'node:timers/promises';
import { LABELS } from '../report/contenders.mjs';
import { withRange } from '../report/median.mjs';
import { table } from '../report/table.mjs';

const ROUNDS = 2;
const FAST = { count: 500, pause: 0 };
const PACED = { count: 100, pause: 20 };

/** For each contender and race, how many of two tabs' acknowledged adds a new tab finds. */
export async function measure(lab, { names }) {
  const results = {};
  for (const name of names) {
    results[name] = { fast: [], paced: [] };
    for (let round = 0; round < ROUNDS; round++) {
      results[name].fast.push(await race(lab, name, FAST));
      results[name].paced.push(await race(lab, name, PACED));
    }
  }
  return results;
}

export function figures(runs) {
  const head = [
    'Writes kept',
    `Of ${(2 * FAST.count).toLocaleString('en')}, at full speed`,
    `Of ${2 * PACED.count}, ${PACED.pause} ms apart`,
  ];
  const rows = Object.keys(runs[0]).map((name) => [
    LABELS[name],
    withRange(runs.flatMap((run) => run[name].fast)),
    withRange(runs.flatMap((run) => run[name].paced)),
  ]);
  return table(head, rows);
}

async function race(lab, name, { count, pause }) {
  const profile = await lab.profile(name);
  const tabs = [await profile.openTab(), await profile.openTab()];
  for (const tab of tabs) await tab.ask('open');
  const startAt = Date.now() + 200;
  await Promise.all(
    tabs.map((tab, at) => tab.ask('add', { from: at * count, count, pause, startAt })),
  );

  // The last writes may still be on their way to the browser's own copy, so count until it rests.
  const reader = await profile.openTab();
  let [before, found] = [-1, undefined];
  while (found !== before) {
    await sleep(250);
    await reader.ask('open');
    [before, found] = [found, await reader.ask('count')];
    await reader.ask('close');
  }
  await profile.close();
  return found;
}
