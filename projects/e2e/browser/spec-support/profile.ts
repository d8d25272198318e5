import assert from 'node:assert/strict';
import { after, before, type TestContext } from 'node:test';
import {
  type Browser,
  type BrowserContext,
  type BrowserContextOptions,
  chromium,
} from 'playwright-core';
import { chromeFlags, findChrome } from '../../../tools/chrome.mjs';

let browser: Browser;

before(async () => {
  browser = await chromium.launch({ executablePath: await findChrome(), args: chromeFlags });
});

after(() => browser.close());

/** A new browser profile, whose tabs share storage. An uncaught error in any of them fails the test. */
export async function newProfile(
  t: TestContext,
  options?: BrowserContextOptions,
): Promise<BrowserContext> {
  const profile = await browser.newContext(options);
  const errors: string[] = [];
  profile.on('weberror', (error) => errors.push(String(error.error())));
  profile.on('console', (message) => {
    // How Angular's ErrorHandler prints what it catches.
    if (message.text().startsWith('ERROR')) errors.push(message.text());
  });
  t.after(async () => {
    await profile.close();
    assert.deepEqual(errors, []);
  });
  return profile;
}

/** Takes away what browsers only offer on HTTPS and localhost. */
export async function actAsPlainHttp(profile: BrowserContext): Promise<void> {
  await profile.addInitScript(() => {
    Reflect.deleteProperty(Navigator.prototype, 'locks');
    Reflect.deleteProperty(Crypto.prototype, 'randomUUID');
  });
}
