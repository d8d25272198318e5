import type { Page } from 'playwright-core';

/** Freezes a tab, as a browser does to save power, and gives the way to thaw it. It keeps its locks. */
export async function freeze(tab: Page): Promise<() => Promise<unknown>> {
  const session = await tab.context().newCDPSession(tab);
  await session.send('Page.setWebLifecycleState', { state: 'frozen' });
  return () => session.send('Page.setWebLifecycleState', { state: 'active' });
}
