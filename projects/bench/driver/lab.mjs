import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { chromeFlags, findChrome } from '../../tools/chrome.mjs';
import { createApi } from './api.mjs';
import { project } from './build.mjs';
import { untilIdle } from './idle.mjs';

/**
 * Serves the page and starts a browser. Each `profile` has a storage of its own, and runs the
 * `'current'` build or the `'earlier'` one that `--against` names.
 */
export async function openLab() {
  const api = createApi();
  const server = createServer((request, response) => {
    const { url } = request;
    if (url.startsWith('/api/')) return api(request, response);
    const build = url.startsWith('/earlier/') ? 'earlier' : 'current';
    const isScript = url.endsWith('/main.js');
    const file = join(project, 'dist', build, 'browser', isScript ? 'main.js' : 'index.html');
    response.writeHead(200, {
      'Content-Type': isScript ? 'text/javascript' : 'text/html',
      // These make the clock tick every 5 µs, not every 100.
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    });
    response.end(readFileSync(file));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const launchOptions = { executablePath: await findChrome(), args: chromeFlags };
  const browser = await chromium.launch(launchOptions);

  async function openTab(context, name, build) {
    const page = await context.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/${build}/?${name}`);
    const ask = (method, argument) =>
      page.evaluate(
        async ([name, value]) => (await window.started)[name](value),
        [method, argument],
      );
    return { page, ask };
  }

  async function profile(name, build = 'current') {
    const context = await browser.newContext();
    return { openTab: () => openTab(context, name, build), close: () => context.close() };
  }

  /** A browser of its own on a new folder. In a plain profile, IndexedDB stays in memory. */
  async function diskProfile(name) {
    const folder = mkdtempSync(join(tmpdir(), 'bench-'));
    let context = await chromium.launchPersistentContext(folder, launchOptions);
    return {
      openTab: () => openTab(context, name, 'current'),
      async restart() {
        await context.close();
        context = await chromium.launchPersistentContext(folder, launchOptions);
      },
      async close() {
        await context.close();
        rmSync(folder, { recursive: true, maxRetries: 5 });
      },
    };
  }
  return {
    profile,
    diskProfile,
    version: browser.version(),
    untilIdle: () => untilIdle(browser),
    close: () => browser.close(),
  };
}
