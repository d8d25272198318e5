import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { chromeFlags, findChrome } from '../../tools/chrome.mjs';
import { project } from './build.mjs';

/**
 * Serves the page and starts a browser. Each `profile` has a storage of its own, and runs the
 * `'current'` build or the `'earlier'` one that `--against` names.
 */
export async function openLab() {
  const server = createServer(({ url }, response) => {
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
  const browser = await chromium.launch({ executablePath: await findChrome(), args: chromeFlags });

  async function profile(name, build = 'current') {
    const context = await browser.newContext();
    const openTab = async () => {
      const page = await context.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/${build}/?${name}`);
      const ask = (method, argument) =>
        page.evaluate(
          async ([name, value]) => (await window.started)[name](value),
          [method, argument],
        );
      return { page, ask };
    };
    return { openTab, close: () => context.close() };
  }
  return { profile, version: browser.version(), close: () => browser.close() };
}
