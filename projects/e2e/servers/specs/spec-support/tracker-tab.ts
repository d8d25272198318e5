import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';
import type { BrowserContext, Page } from 'playwright-core';
import { eventually } from '../../../browser/spec-support/eventually';
import { newProfile } from '../../../browser/spec-support/profile';
import { proxyTo } from '../../../browser/spec-support/server';
import type { Setup } from '../../page/main';
import { type RealServer, type ServerName, startServer } from './real-server';
import { TrackerSite } from './tracker-site';

export const BACKENDS = ['xhr', 'fetch'];

interface TabOptions {
  backend: string;
  outbox?: 'off';
  readBack?: '';
}

const SIGN_IN_PAGES: Partial<Record<Setup, string>> = {
  django: '/accounts/login/',
  rails: '/login',
};

/** A new server, and a person who has signed in to it and opened the tracker. */
export async function startTracker(t: TestContext, name: ServerName, options: TabOptions) {
  const server = await startServer(t, name);
  return { server, ...(await openOn(t, server, options)) };
}

/** A person at a running server, with a network of their own. */
export async function openOn(t: TestContext, server: RealServer, options: TabOptions) {
  const site = await TrackerSite.start(t, proxyTo(server.url));
  return { site, tab: await openTracker(t, site, server.name, options) };
}

/** Opens the tracker in a browser profile of its own. */
export async function openTracker(
  t: TestContext,
  site: TrackerSite,
  setup: Setup,
  options: TabOptions,
): Promise<Page> {
  const profile = await newProfile(t);
  await signIn(profile, site, setup);
  const tab = await profile.newPage();
  const { url, otherOrigin } = site;
  await tab.goto(`${url}/?${new URLSearchParams({ setup, otherOrigin, ...options })}`);
  await started(tab);
  return tab;
}

/** Fills in the server's own form, if it has one, in another tab. */
export async function signIn(profile: BrowserContext, site: TrackerSite, setup: Setup) {
  if (setup === 'fastapi') {
    const data = { username: 'tester', password: 'secret' };
    await profile.request.post(`${site.otherOrigin}/login`, { data, failOnStatusCode: true });
  }
  const path = SIGN_IN_PAGES[setup];
  if (!path) return;
  const form = await profile.newPage();
  await form.goto(site.url + path);
  await form.fill('[name=username]', 'tester');
  await form.fill('[name=password]', 'secret');
  const [answer] = await Promise.all([
    form.waitForResponse((response) => response.request().method() === 'POST'),
    form.click('[type=submit]'),
  ]);
  assert.equal(answer.status(), 302);
  await form.waitForURL((url) => url.pathname !== path);
  await form.close();
}

/** The session's cookie runs out, and the CSRF cookie stays. */
export const endSession = (tab: Page) => tab.context().clearCookies({ name: /session/ });

export async function reload(tab: Page): Promise<void> {
  await tab.reload();
  await started(tab);
}

const started = (tab: Page) => eventually(() => tab.evaluate(() => 'tracker' in globalThis), true);

export const flush = (tab: Page) => tab.evaluate(() => tracker.outbox.flush());

/** Gives the queue more tries than any write gets, without waiting out its backoff. */
export async function flushOften(tab: Page): Promise<void> {
  for (let chance = 0; chance < 10; chance++) await flush(tab);
}

export const failed = (tab: Page) => tab.evaluate(() => tracker.outbox.failed());

export const queue = (tab: Page) =>
  tab.evaluate(() => ({
    pending: tracker.outbox.pending().length,
    paused: tracker.outbox.paused(),
    failed: tracker.outbox.failed(),
  }));

export async function deliver(tab: Page): Promise<void> {
  await flushOften(tab);
  await eventually(() => queue(tab), { pending: 0, paused: false, failed: [] });
}

export const projectNames = (tab: Page) =>
  tab.evaluate(() =>
    tracker.api.projects
      .entities()
      .map(({ name }) => name)
      .sort(),
  );

/** Reads the first page of projects, and gives the ids of Attic and Barn. */
export const readFirstPage = (tab: Page) =>
  tab.evaluate(async () => {
    const { api, settle } = tracker;
    const rows = await settle(api.projects.getAll({ params: api.page(1) }));
    const [attic, barn] = rows.map((row) => (row.id ?? row.ID)!);
    return { attic, barn };
  });
