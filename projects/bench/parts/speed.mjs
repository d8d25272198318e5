import { setTimeout as sleep } from 'node:timers/promises';
import { orderOf } from '../driver/rounds.mjs';
import { LAYOUTS } from '../report/contenders.mjs';
import { median } from '../report/median.mjs';

export { figures, targets } from '../report/speed.mjs';

const CHANGES = 3;

/** Each entrant with its samples, one a round. It has none if its size does not fit in storage. */
export async function measure(lab, options) {
  const entrants = entrantsOf(options).map((entrant) => ({ ...entrant, samples: [] }));
  const seeded = [];
  for (const entrant of entrants) {
    const profile = await lab.profile(entrant.name, entrant.build);
    const tab = await profile.openTab();
    if (await tab.ask('seed', entrant.size)) seeded.push({ ...entrant, profile, tab });
    else await profile.close();
  }
  // Round 0 only warms the code up.
  for (let round = 0; round <= options.rounds; round++) {
    for (const entrant of orderOf(seeded, round)) {
      const sample = await takeSample(lab, entrant);
      if (round) entrant.samples.push(sample);
    }
  }
  for (const { profile } of seeded) await profile.close();
  return { against: options.against, sizes: options.sizes, entrants };
}

function entrantsOf({ names, sizes, against }) {
  const earlierNames = against ? names.filter((name) => LAYOUTS.includes(name)) : [];
  const entrants = sizes.flatMap((size) => [
    ...names.map((name) => ({ name, size, build: 'current' })),
    ...earlierNames.map((name) => ({ name, size, build: 'earlier' })),
  ]);
  // One target compares the records layout with itself at ten times the size.
  if (names.includes('records') && sizes.includes(1000) && !sizes.includes(10000)) {
    entrants.push({ name: 'records', size: 10000, build: 'current' });
  }
  return entrants;
}

async function takeSample(lab, { size, profile, tab }) {
  // The browser is still busy with the last entrant's writes and its closed tab.
  await lab.untilIdle();
  const alone = await tab.ask('timeAlone', size);
  await tab.ask('close');
  await tab.ask('restore');

  const other = await profile.openTab();
  await lab.untilIdle();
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
