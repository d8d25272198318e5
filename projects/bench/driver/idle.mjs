import { setTimeout as sleep } from 'node:timers/promises';

const WINDOW_MS = 100;
const MAX_WINDOWS = 50;
const IDLE_CPU_MS = 15;

/** Waits until the browser's processes all rest, or for five seconds if they do not. */
export async function untilIdle(browser) {
  const session = await browser.newBrowserCDPSession();
  const cpuMsByProcess = async () => {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    return new Map(processInfo.map(({ id, cpuTime }) => [id, cpuTime * 1000]));
  };

  let before = await cpuMsByProcess();
  for (let window = 0; window < MAX_WINDOWS; window++) {
    await sleep(WINDOW_MS);
    const after = await cpuMsByProcess();
    const used = [...after].reduce((sum, [id, cpuMs]) => sum + cpuMs - (before.get(id) ?? 0), 0);
    if (used <= IDLE_CPU_MS) break;
    before = after;
  }
  await session.detach();
}
