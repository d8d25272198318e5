import { setTimeout as sleep } from 'node:timers/promises';
import { medians } from './median.mjs';

export const RACES = { fast: { count: 500, pause: 0 }, paced: { count: 100, pause: 20 } };

/** For each contender and race, how many of two tabs' acknowledged adds a new tab finds. */
export async function measureRaces(lab, { names }) {
  const results = {};
  for (const name of names) {
    console.error(`Two tabs: ${name}`);
    const samples = [];
    while (samples.length < 3) {
      samples.push({
        fast: await race(lab, name, RACES.fast),
        paced: await race(lab, name, RACES.paced),
      });
    }
    results[name] = medians(samples);
  }
  return results;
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
