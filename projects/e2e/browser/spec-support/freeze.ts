import type { Page } from 'playwright-core';

/**
 * Freezes a tab, and gives the way to thaw it. It keeps its locks, but runs no timer or listener.
 * The debugger does this, since `Page.setWebLifecycleState` has no effect on a tab that Playwright
 * keeps in focus.
 */
export async function freeze(tab: Page): Promise<() => Promise<unknown>> {
  const session = await tab.context().newCDPSession(tab);
  await session.send('Debugger.enable');
  const paused = new Promise((resolve) => session.once('Debugger.paused', resolve));
  await session.send('Runtime.evaluate', { expression: 'setTimeout(() => { debugger; })' });
  await paused;
  return () => session.send('Debugger.resume');
}
