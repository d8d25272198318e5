import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { BrowserContext } from 'playwright-core';
import { idsIn, idsOnDisk, openTab, serveDatabasePage } from '../spec-support/database-tab';
import { eventually } from '../spec-support/eventually';
import { newProfile } from '../spec-support/profile';

describe('An IndexedDB store in real tabs', () => {
  it('reaches 1,000 when two tabs each count one entity up 500 times', async (t) => {
    const [profile, url] = [await newProfile(t), await serveDatabasePage(t)];
    const tabs = [await openTab(profile, url), await openTab(profile, url)];
    await tabs[0].evaluate(() => db.store.add({ id: 1, count: 0 }));
    const countUp = async () => {
      const seen = [];
      for (let round = 0; round < 500; round++) {
        seen.push((await db.store.update(1, ({ count = 0 }) => ({ count: count + 1 })))!.count!);
      }
      return seen;
    };
    const [first, second] = await Promise.all(tabs.map((tab) => tab.evaluate(countUp)));
    assert.ok(first[0] < second[499] && second[0] < first[499], 'The tabs did not overlap.');
    for (const tab of tabs) {
      await eventually(() => tab.evaluate(() => db.store.getById(1)?.count), 1000);
    }
  });

  it('has a list of 12 MB offline after a reload, and delivers a write to it', async (t) => {
    const notes = Array.from({ length: 12_000 }, (_, id) => ({
      id,
      text: `${id} `.padEnd(1000, 'x'),
    }));
    const delivered: string[] = [];
    let isOnline = true;
    const url = await serveDatabasePage(t, (request, response) => {
      if (!isOnline) return void request.socket.destroy();
      if (request.method === 'GET') return void response.json(notes);
      delivered.push(`${request.method} ${request.path}`);
      response.status(204).end();
    });
    const tab = await openTab(await newProfile(t), url);
    const read = () =>
      tab.evaluate(async () => {
        const list = await db.settle(db.api.getAll());
        return [db.api.status().source, JSON.stringify(list).length, db.reported];
      });
    const { length } = JSON.stringify(notes);
    assert.deepEqual(await read(), ['network', length, []]);

    isOnline = false;
    await tab.reload();
    await tab.waitForFunction(() => 'db' in globalThis);
    assert.deepEqual(await read(), ['cache', length, []]);
    await tab.evaluate(() => db.settle(db.api.patch(7, { count: 1 })));

    isOnline = true;
    await tab.evaluate(() => db.outbox.flush());
    await eventually(() => tab.evaluate(() => db.store.getById(7)), { ...notes[7], count: 1 });
    assert.deepEqual(delivered, ['PATCH /api/notes/7']);
  });

  it("follows when the site's data is cleared under it, and goes on", async (t) => {
    const [profile, url] = [await newProfile(t), await serveDatabasePage(t)];
    const [tab, other] = [await openTab(profile, url), await openTab(profile, url)];
    await tab.evaluate(() => db.store.add({ id: 1 }));
    await eventually(() => idsIn(other), [1]);

    const session = await profile.newCDPSession(tab);
    await session.send('Storage.clearDataForOrigin', { origin: url, storageTypes: 'all' });
    await eventually(() => Promise.all([idsIn(tab), idsIn(other)]), [[], []]);
    await tab.evaluate(() => db.store.add({ id: 2 }));
    await eventually(() => idsIn(other), [2]);
    assert.deepEqual(await idsOnDisk(profile, url), [2]);
  });

  it('finishes clearNamespace at the next start, if the tab stops straight after it', async (t) => {
    const [profile, url] = [await newProfile(t), await serveDatabasePage(t)];
    const tab = await openTab(profile, url);
    await tab.evaluate(() => db.store.add({ id: 1 }));
    const stopped = tab.waitForEvent('console');
    await tab.evaluate(() =>
      setTimeout(() => {
        db.monitor.clearNamespace('ann');
        console.log('stopped');
        for (;;);
      }),
    );
    await stopped;
    await tab.close();
    assert.deepEqual(await idsOnDisk(profile, url), []);
  });
});

const PREFIX = '@nes/ns:"ann":';
const record = (id: number, order: number) => [
  `${PREFIX}@nes/row:"notes":${id}`,
  `{"@nes":{"order":${order}},"data":{"id":${id}}}`,
];
const LAYOUTS = {
  'an array': [[`${PREFIX}notes`, '[{"id":2},{"id":1}]']],
  records: [record(2, 1), record(1, 2)],
};

/** Stops the page for good, just before its storage call with this number. */
function stopAtCall(number: number) {
  let count = 0;
  const methods = [
    [IDBObjectStore.prototype, 'put'],
    [IDBTransaction.prototype, 'commit'],
    [Storage.prototype, 'removeItem'],
  ] as const;
  for (const [prototype, name] of methods) {
    const original = Reflect.get(prototype, name);
    Reflect.set(prototype, name, function (this: unknown, ...args: unknown[]) {
      if (count++ !== number) return original.apply(this, args);
      console.log('stopped');
      for (;;);
    });
  }
}

/** Gives false if the move was over before that call. */
async function cutOffMove(profile: BrowserContext, url: string, call: number): Promise<boolean> {
  const tab = await profile.newPage();
  await tab.addInitScript(stopAtCall, call);
  const stopped = tab.waitForEvent('console', (message) => message.text() === 'stopped');
  await tab.goto(url, { waitUntil: 'commit' });
  const opened = tab.waitForFunction(() => globalThis.db?.store.status() === 'ready');
  const wasCutOff = await Promise.race([stopped.then(() => true), opened.then(() => false)]);
  await tab.close();
  return wasCutOff;
}

describe('A move from local storage that is cut off at any step', () => {
  for (const [layout, items] of Object.entries(LAYOUTS)) {
    it(`loses nothing of ${layout}`, async (t) => {
      const url = await serveDatabasePage(t, (_request, response) => void response.send('Blank'));
      const profile = await newProfile(t);
      const seeder = await profile.newPage();
      const session = await profile.newCDPSession(seeder);
      await seeder.goto(`${url}/blank`);
      let call = 0;
      for (let wasCutOff = true; wasCutOff; call++) {
        await session.send('Storage.clearDataForOrigin', {
          origin: url,
          storageTypes: 'indexeddb',
        });
        await seeder.evaluate(
          (items) => void Object.assign(localStorage, items),
          Object.fromEntries(items),
        );

        wasCutOff = await cutOffMove(profile, url, call);
        const tab = await openTab(profile, url);
        assert.deepEqual(await idsIn(tab), [2, 1], `at call ${call}`);
        const keys = await tab.evaluate(() => Object.keys(localStorage));
        assert.deepEqual(
          keys.filter((key) => key.includes('notes')),
          [],
        );
        await tab.close();
      }
      assert.ok(call > 6, `Only ${call} calls were tried.`);
    });
  }
});
