import type { RequestHandler } from 'express';
import jsonServer from 'json-server';
import type { TestContext } from 'node:test';
import type { BrowserContext, Page } from 'playwright-core';
import type {} from '../../indexed-db-page/database-page';
import { listen, serveApp } from './server';

/** Serves the page of the IndexedDB store, and gives its origin. */
export function serveDatabasePage(t: TestContext, ...api: RequestHandler[]): Promise<string> {
  return listen(t, jsonServer.create().use(serveApp('indexed-db'), ...api));
}

/** A tab whose application has started. Its store may still be opening. */
export async function startTab(profile: BrowserContext, url: string): Promise<Page> {
  const tab = await profile.newPage();
  await tab.goto(url);
  await tab.waitForFunction(() => 'db' in globalThis);
  return tab;
}

export async function openTab(profile: BrowserContext, url: string): Promise<Page> {
  const tab = await startTab(profile, url);
  await tab.evaluate(() => db.store.ready());
  return tab;
}

export const idsIn = (tab: Page) => tab.evaluate(() => db.ids());

/** The ids that a new tab finds. */
export async function idsOnDisk(profile: BrowserContext, url: string): Promise<number[]> {
  const tab = await openTab(profile, url);
  const ids = await idsIn(tab);
  await tab.close();
  return ids;
}
