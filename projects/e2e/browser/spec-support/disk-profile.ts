import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { type BrowserContext, chromium } from 'playwright-core';
import { chromeFlags, findChrome } from '../../../tools/chrome.mjs';

/** A profile on disk, for one Chromium after another. */
export class DiskProfile {
  readonly folder = mkdtempSync(join(tmpdir(), 'chromium-'));
  #running?: BrowserContext;

  constructor(t: TestContext) {
    t.after(async () => {
      await this.close();
      rmSync(this.folder, { recursive: true, maxRetries: 5 });
    });
  }

  async launch(): Promise<BrowserContext> {
    const options = { executablePath: await findChrome(), args: chromeFlags };
    this.#running = await chromium.launchPersistentContext(this.folder, options);
    return this.#running;
  }

  async close(): Promise<void> {
    await this.#running?.close();
    this.#running = undefined;
  }

  /** Ends every process of the running browser, with no chance to save anything. */
  async kill(): Promise<void> {
    const running = this.#running!;
    const session = await running.browser()!.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const main = processInfo.find(({ type }) => type === 'browser')!;
    const closed = running.waitForEvent('close');
    // Playwright starts the browser as the leader of a process group.
    process.kill(-main.id, 'SIGKILL');
    await closed;
    this.#running = undefined;
  }
}
