import { medians } from './median.mjs';

/** Microseconds a write by the length of the queue, each time in a new, warmed-up tab. */
export async function measureOutbox(lab) {
  const samples = { 1000: [], 10000: [] };
  for (let round = 1; round <= 3; round++) {
    console.error(`Outbox: round ${round} of 3`);
    for (const count of [1000, 10000]) {
      const profile = await lab.profile('outbox');
      const tab = await profile.openTab();
      await tab.ask('timeOutbox', 1000);
      samples[count].push(await tab.ask('timeOutbox', count));
      await profile.close();
    }
  }
  return { 1000: medians(samples[1000]), 10000: medians(samples[10000]) };
}
