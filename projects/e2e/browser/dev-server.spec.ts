import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, it, type TestContext } from 'node:test';
import { stripVTControlCharacters } from 'node:util';
import { FULL_STOCKROOM } from '../../demo/server/sample-widgets';
import { DemoPage, namesOnPage } from './spec-support/demo-page';
import { newProfile } from './spec-support/profile';

/** Runs a server in a process of its own, and waits until it prints its address. */
async function serve(t: TestContext, args: string[], apiPort: string) {
  const child = spawn(process.execPath, args, { env: { ...process.env, API_PORT: apiPort } });
  const exited = once(child, 'exit');
  const stop = async () => void (child.kill() && (await exited));
  t.after(stop);

  let output = '';
  const url = await new Promise<URL>((resolve, reject) => {
    const onData = (data: Buffer) => {
      output += stripVTControlCharacters(String(data));
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(output);
      if (address) resolve(new URL(address[0]));
    };
    child.stdout.on('data', onData);
    child.stderr.on('data', onData);
    void exited.then(() => reject(new Error(`${args.join(' ')} ended early:\n${output}`)));
  });
  return { url, stop };
}

const API = ['--import=tsx', 'projects/demo/server/main.ts'];
const APP = ['node_modules/@angular/cli/bin/ng.js', 'serve', 'demo', '--port=0', '--no-watch'];

describe('The two servers of npm start', () => {
  it(
    'show the widgets after the API is stopped, and deliver a change when it returns',
    { timeout: 120_000 },
    async (t) => {
      const api = await serve(t, API, '0');
      const { url } = await serve(t, APP, api.url.port);
      const demo = await DemoPage.openLoaded(await newProfile(t), url.href);
      await demo.lists(namesOnPage(1));

      await api.stop();
      await demo.page.reload();

      await demo.sees('From the cache');
      await demo.sees(/^\s*fetched (just now|\d+ seconds ago)/);
      await demo.lists(namesOnPage(1));
      // Not 500, which the outbox would take for a fault of the write.
      assert.equal((await fetch(`${url}api/widgets`)).status, 502);

      await demo.add('Bolt');
      await demo.sees('Pending', demo.row('Bolt'));
      await serve(t, API, api.url.port);

      await demo.sees('All sent');
      const added = await fetch(`${url}api/widgets/${FULL_STOCKROOM.length + 1}`);
      assert.equal((await added.json()).name, 'Bolt');
    },
  );
});
