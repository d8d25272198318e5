import type { RequestHandler } from 'express';
import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import type { Page } from 'playwright-core';
import { eventually } from '../spec-support/eventually';
import { drained, flush, queue, reload, startHarness } from '../spec-support/harness-tab';
import { DOWN } from '../spec-support/networks';
import { countFiles, loseFiles } from '../spec-support/outbox-files';

/** A tab that has queued a file while the network was down, and has been reloaded since. */
async function queueFile(t: TestContext, backend = 'xhr') {
  const { site, open } = await startHarness(t, backend);
  site.network = DOWN;
  const tab = await open({ accounts: '' });
  await tab.evaluate(() => {
    const body = new File(['A drawing'], 'bolt.svg', { type: 'image/svg+xml' });
    return app.settle(app.outbox.send({ method: 'PUT', url: '/api/drawings/1', body }));
  });
  await reload(tab);
  assert.equal(await countFiles(tab), 1);

  const uploads: { type?: string; text: string }[] = [];
  const receive: RequestHandler = async (request, response) => {
    const chunks = await request.toArray();
    uploads.push({ type: request.get('Content-Type'), text: chunks.join('') });
    response.sendStatus(204);
  };
  const reconnect = () => {
    site.network = receive;
    return flush(tab);
  };
  return { tab, uploads, reconnect };
}

const noFileIsLeft = (tab: Page) => eventually(() => countFiles(tab), 0);

describe('A queued file', () => {
  for (const backend of ['xhr', 'fetch']) {
    it(`is sent with its type on ${backend}, and then removed`, async (t) => {
      const { tab, uploads, reconnect } = await queueFile(t, backend);

      await reconnect();
      await drained(tab);

      assert.deepEqual(uploads, [{ type: 'image/svg+xml', text: 'A drawing' }]);
      await noFileIsLeft(tab);
    });
  }

  it('is removed by discard', async (t) => {
    const { tab } = await queueFile(t);

    await tab.evaluate(() => app.outbox.discard(app.outbox.pending()[0].id));

    await noFileIsLeft(tab);
  });

  it("is removed by clearNamespace with pending, from another user's session too", async (t) => {
    const { tab } = await queueFile(t);

    await tab.evaluate(() => {
      app.auth.user.set('ben');
      app.monitor.clearNamespace('ann', { pending: true });
    });

    await noFileIsLeft(tab);
  });

  it('outlasts clearNamespace without pending', async (t) => {
    const { tab, uploads, reconnect } = await queueFile(t);
    await tab.evaluate(() => app.monitor.clearNamespace('ann'));
    await reload(tab);

    await reconnect();
    await drained(tab);

    assert.equal(uploads[0].text, 'A drawing');
  });

  it('is removed at the start after localStorage.clear()', async (t) => {
    const { tab } = await queueFile(t);

    await tab.evaluate(() => localStorage.clear());
    await reload(tab);

    await noFileIsLeft(tab);
  });

  it('that is lost sends its write to failed, and nothing goes out', async (t) => {
    const { tab, uploads, reconnect } = await queueFile(t);
    await loseFiles(tab);
    await reload(tab);

    await reconnect();

    await eventually(async () => (await queue(tab)).failed.length, 1);
    assert.match((await queue(tab)).failed[0].lastError ?? '', /file/i);
    assert.deepEqual(uploads, []);
  });
});
