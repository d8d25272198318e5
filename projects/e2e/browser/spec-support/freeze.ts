import type { Page } from 'playwright-core';

/**
 * Stops a tab in the debugger, and gives the way to let it go on. It keeps its locks, and runs no
 * timer or listener. Unlike a tab that the browser freezes, it gets no event that says so.
 */
export async function freeze(tab: Page): Promise<() => Promise<unknown>> {
  const session = await tab.context().newCDPSession(tab);
  await session.send('Debugger.enable');
  const paused = new Promise((resolve) => session.once('Debugger.paused', resolve));
  await session.send('Runtime.evaluate', { expression: 'setTimeout(() => { debugger; })' });
  await paused;
  return () => session.send('Debugger.resume');
}
