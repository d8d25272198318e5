import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { buildPackage, copyPackage, install, ng } from '../../tools/built-package.mjs';
import { chromeFlags, findChrome } from '../../tools/chrome.mjs';

const project = join(import.meta.dirname, '..');

/** Builds the page for production, against the built package. */
export function buildPage() {
  buildPackage();
  install(project);
  copyPackage(project);
  execFileSync(process.execPath, [ng, 'build'], { cwd: project, encoding: 'utf8', stdio: 'pipe' });
}

/** Serves the page and starts a browser. Each `profile` has a storage of its own. */
export async function openLab() {
  const read = (file) => readFileSync(join(project, 'dist/browser', file));
  const [html, script] = [read('index.html'), read('main.js')];
  const server = createServer(({ url }, response) => {
    const isScript = url === '/main.js';
    response.writeHead(200, {
      'Content-Type': isScript ? 'text/javascript' : 'text/html',
      // These make the clock tick every 5 µs, not every 100.
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    });
    response.end(isScript ? script : html);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const browser = await chromium.launch({ executablePath: await findChrome(), args: chromeFlags });

  async function profile(name) {
    const context = await browser.newContext();
    const openTab = async () => {
      const page = await context.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/?${name}`);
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
