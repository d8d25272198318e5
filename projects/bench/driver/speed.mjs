import { setTimeout as sleep } from 'node:timers/promises';
import { median, medians } from './median.mjs';

const CHANGES = 3;

/** Microseconds by contender, size and operation. A size that does not fit in storage is null. */
export async function measureSpeed(lab, { names, sizes, rounds }) {
  const results = Object.fromEntries(names.map((name) => [name, {}]));
  const entrants = [];
  for (const size of sizes) {
    for (const name of names) {
      const profile = await lab.profile(name);
      const tab = await profile.openTab();
      results[name][size] = null;
      if (await tab.ask('seed', size)) entrants.push({ name, size, profile, tab, samples: [] });
      else await profile.close();
    }
  }
  // Round 0 only warms the code up. Each later one starts at another entrant.
  for (let round = 0; round <= rounds; round++) {
    console.error(`Speed: round ${round} of ${rounds}`);
    for (const at of entrants.keys()) {
      const entrant = entrants[(at + round) % entrants.length];
      const sample = await takeSample(entrant);
      if (round) entrant.samples.push(sample);
    }
  }
  for (const { name, size, samples, profile } of entrants) {
    results[name][size] = medians(samples);
    await profile.close();
  }
  return results;
}

async function takeSample({ size, profile, tab }) {
  // The browser is still busy with the last entrant's writes and its closed tab.
  await sleep(150);
  const alone = await tab.ask('timeAlone', size);
  await tab.ask('close');
  await tab.ask('restore');

  const other = await profile.openTab();
  const firstOpen = await other.ask('timeFirstOpening', size);
  await other.ask('open');
  await tab.ask('open');
  await tab.ask('count');
  let heard = [];
  for (let change = 0; change < CHANGES; change++) {
    await other.ask('add', { from: size + change });
    for (let tries = 0; (heard = await tab.ask('heard')).length <= change; tries++) {
      if (tries === 1000) throw new Error("The other tab's change never arrived.");
      await sleep(10);
    }
  }
  await other.page.close();
  await tab.ask('close');
  await tab.ask('restore');
  return { ...alone, firstOpen, otherTab: median(heard) };
}
