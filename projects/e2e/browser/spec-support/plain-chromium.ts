import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import type { TestContext } from 'node:test';
import { chromeFlags, findChrome } from '../../../tools/chrome.mjs';
import { eventually } from './eventually';

export type PlainTab = Awaited<ReturnType<Awaited<ReturnType<typeof launchPlainChromium>>>>;

/**
 * Starts Chromium without Playwright, and gives the way to open tabs. Playwright keeps every tab in
 * focus, where it cannot be frozen, and turns the back-forward cache off.
 */
export async function launchPlainChromium(t: TestContext, initScript = '') {
  const send = await connect(t);

  return async function open(url: string, readyGlobal: string) {
    const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
    const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
    const command = (method: string, params = {}) => send(method, params, sessionId);

    async function evaluate(expression: string) {
      const options = { expression, awaitPromise: true, returnByValue: true };
      const { result, exceptionDetails } = await command('Runtime.evaluate', options);
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    }
    // An evaluation fails while the page is being replaced.
    const untilTrue = (expression: string) =>
      eventually(() => evaluate(expression).catch(String), true);

    await command('Page.enable');
    await command('Page.addScriptToEvaluateOnNewDocument', { source: initScript });
    await command('Page.navigate', { url });
    await untilTrue(`'${readyGlobal}' in globalThis`);
    return {
      evaluate,
      untilTrue,
      freeze: () => command('Page.setWebLifecycleState', { state: 'frozen' }),
      thaw: () => command('Page.setWebLifecycleState', { state: 'active' }),
    };
  };
}

/** Speaks the DevTools protocol over a pipe, where a zero byte ends each message. */
async function connect(t: TestContext) {
  const folder = mkdtempSync(join(tmpdir(), 'chromium-'));
  const flags = ['--headless', '--remote-debugging-pipe', `--user-data-dir=${folder}`];
  const browser = spawn(await findChrome(), [...flags, '--no-first-run', ...chromeFlags], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
  });
  const exited = once(browser, 'exit');
  const answers = new EventEmitter();
  let unread = '';
  (browser.stdio[4] as Readable).setEncoding('utf8').on('data', (text: string) => {
    const messages = (unread + text).split('\0');
    unread = messages.pop()!;
    for (const answer of messages.map((message) => JSON.parse(message))) {
      answers.emit(`${answer.id}`, answer);
    }
  });

  const write = (message: object) =>
    (browser.stdio[3] as Writable).write(`${JSON.stringify(message)}\0`);
  let lastId = 0;
  async function send(method: string, params = {}, sessionId?: string) {
    const id = ++lastId;
    write({ id, method, params, sessionId });
    const [{ result, error }] = await once(answers, `${id}`, { signal: t.signal });
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  t.after(async () => {
    // Unlike a signal, this lets its other processes finish with the folder first.
    write({ id: 0, method: 'Browser.close' });
    await exited;
    await rm(folder, { recursive: true, force: true, maxRetries: 10 });
  });
  return send;
}
