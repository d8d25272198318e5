import type { TestContext } from 'node:test';
import type { BrowserContext, Page } from 'playwright-core';
import { createApi } from '../../../demo/server/api';
import { SAMPLE_WIDGETS } from '../../../demo/server/sample-widgets';
import type { Widget } from '../../../demo/src/app/widget';
import { eventually } from './eventually';
import { newProfile } from './profile';
import { Site } from './server';

export const BOLT = { name: 'Bolt', bin: 'E-01', quantity: 5 };
export const WITH_BOLT = [...SAMPLE_WIDGETS, { ...BOLT, id: 7 }];
export const ONE_WAITING = { pending: 1, failed: [] };

/** A new server and browser profile, and a way to open tabs whose `HttpClient` uses `backend`. */
export async function startHarness(
  t: TestContext,
  backend: string,
  api = createApi(SAMPLE_WIDGETS),
) {
  const site = await Site.start(t, 'harness', api);
  const profile = await newProfile(t);
  const open = (options = {}) => openHarness(profile, site, { backend, ...options });
  return { site, profile, open };
}

export async function openHarness(
  profile: BrowserContext,
  site: Site,
  options: Record<string, string> = {},
): Promise<Page> {
  const tab = await profile.newPage();
  await tab.goto(`${site.url}/?${new URLSearchParams(options)}`);
  await started(tab);
  return tab;
}

export async function reload(tab: Page): Promise<void> {
  await tab.reload();
  await started(tab);
}

export const started = (tab: Page) =>
  eventually(() => tab.evaluate(() => Boolean(globalThis.app)), true);

export const load = (tab: Page) => tab.evaluate(() => app.settle(app.api.getAll()));

export const add = (tab: Page, draft: Omit<Widget, 'id'>) =>
  tab.evaluate((draft) => app.settle(app.api.add(draft)), draft);

export const patch = (tab: Page, id: number, changes: Partial<Widget>) =>
  tab.evaluate(({ id, changes }) => app.settle(app.api.patch(id, changes)), { id, changes });

export const sendPhoto = (tab: Page) =>
  tab.evaluate(() => {
    const body = new Blob([new Uint8Array(20_000)], { type: 'image/jpeg' });
    return app.settle(app.outbox.send({ method: 'PUT', url: '/api/widgets/1/photo', body }));
  });

export const shown = (tab: Page) => tab.evaluate(() => app.api.entities());

export const flush = (tab: Page) => tab.evaluate(() => app.outbox.flush());

export const queue = (tab: Page) =>
  tab.evaluate(() => ({ pending: app.outbox.pending().length, failed: app.outbox.failed() }));

/** Gives the queue more tries than any write gets, without waiting out its backoff. */
export async function flushOften(tab: Page): Promise<void> {
  for (let chance = 0; chance < 8; chance++) await flush(tab);
}

export const drained = (tab: Page) => eventually(() => queue(tab), { pending: 0, failed: [] });

/** Tells every tab at once that the network is back and that the person has returned to it. */
export const wake = (tabs: Page[]) =>
  Promise.all(
    tabs.map((tab) =>
      tab.evaluate(() => {
        for (const type of ['online', 'focus']) dispatchEvent(new Event(type));
        document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
      }),
    ),
  );
