import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it, type TestContext } from 'node:test';
import { idsIn, idsOnDisk, openTab, serveDatabasePage } from '../spec-support/database-tab';
import { DiskProfile } from '../spec-support/disk-profile';
import { eventually } from '../spec-support/eventually';

async function openWithQuota(t: TestContext) {
  const url = await serveDatabasePage(t);
  const profile = await new DiskProfile(t).launch();
  const tab = await profile.newPage();
  const session = await profile.newCDPSession(tab);
  // Before the first write, since Chromium remembers how much room there was.
  await session.send('Storage.overrideQuotaForOrigin', { origin: url, quotaSize: 3_000_000 });
  return { tab: await openTab(profile, url), reload: () => idsOnDisk(profile, url) };
}

/** A tab that has added entities of this length until the browser refused one. */
async function fillUp(t: TestContext, length: number) {
  const { tab, reload } = await openWithQuota(t);
  const outcome = await tab.evaluate(async (length) => {
    let id = 0;
    let outcome = '';
    for (const count of [Math.ceil(100_000 / length), 1]) {
      do {
        const notes = Array.from({ length: count }, () => ({ id: id++, text: db.noise(length) }));
        outcome = await db.outcome(db.store.addMany(notes));
      } while (outcome === 'stored' && id * length < 30_000_000);
    }
    return outcome;
  }, length);
  assert.equal(outcome, 'quota');
  return { tab, reload };
}

describe('An IndexedDB store on disk', () => {
  it('has every write that resolved after the browser is killed', async (t) => {
    const [disk, url] = [new DiskProfile(t), await serveDatabasePage(t)];
    const tab = await openTab(await disk.launch(), url);
    const resolved = await tab.evaluate(async () => {
      for (let id = 0; id < 50; id++) await db.store.add({ id });
      await db.store.remove(7);
      return db.ids();
    });
    await disk.kill();
    assert.equal(resolved.length, 49);
    assert.deepEqual(await idsOnDisk(await disk.launch(), url), resolved);
  });

  it('can remove one by one, half of all, and all on full storage', async (t) => {
    const { tab, reload } = await fillUp(t, 200);
    const stored = await idsIn(tab);
    assert.deepEqual(await reload(), stored);

    const singles = stored.filter((_, index) => index % 50 === 1).slice(0, 60);
    await tab.evaluate(async (ids) => {
      for (const id of ids) await db.store.remove(id);
    }, singles);
    await tab.evaluate(() => db.store.removeMany(db.ids().filter((id) => id % 2 === 0)));
    const left = stored.filter((id) => id % 2 === 1 && !singles.includes(id));
    assert.deepEqual([await idsIn(tab), await reload()], [left, left]);

    await tab.evaluate(() => db.store.clear());
    assert.deepEqual(await reload(), []);
  });

  it('has as much room as before when a list far beyond the quota was refused', async (t) => {
    const { tab, reload } = await openWithQuota(t);
    const outcomes = await tab.evaluate(async () => {
      await db.store.addMany([{ id: -1 }, { id: -2 }]);
      const list = Array.from({ length: 3500 }, (_, id) => ({ id, text: db.noise(1000) }));
      const writes = [db.store.addMany(list), db.store.remove(-1), db.store.add({ id: -3 })];
      return Promise.all(writes.map(db.outcome));
    });
    assert.deepEqual(
      [outcomes, await reload()],
      [
        ['quota', 'stored', 'stored'],
        [-2, -3],
      ],
    );
  });

  it('takes writes again once large entities are removed from full storage', async (t) => {
    const { tab, reload } = await fillUp(t, 200_000);
    await tab.evaluate(() => db.store.removeMany(db.ids().slice(0, 4)));
    await eventually(() => tab.evaluate(() => db.outcome(db.store.add({ id: -1 }))), 'stored');
    assert.deepEqual(await reload(), await idsIn(tab));
  });

  it('is wiped by clearNamespace on full storage', async (t) => {
    const { tab, reload } = await fillUp(t, 2000);
    await tab.evaluate(() => (db.monitor.clearNamespace('ann'), db.store.ready()));
    assert.deepEqual([await reload(), await tab.evaluate(() => db.reported)], [[], []]);
  });

  it('works in memory where the user has blocked site data', async (t) => {
    const [disk, url] = [new DiskProfile(t), await serveDatabasePage(t)];
    const preferences = { profile: { default_content_setting_values: { cookies: 2 } } };
    mkdirSync(join(disk.folder, 'Default'));
    writeFileSync(join(disk.folder, 'Default/Preferences'), JSON.stringify(preferences));
    const tab = await openTab(await disk.launch(), url);
    await tab.evaluate(() => db.store.add({ id: 1 }));
    assert.deepEqual(await tab.evaluate(() => [db.store.status(), db.ids()]), ['memory', [1]]);
  });

  it('shows the other entities if the browser loses the file of a large one', async (t) => {
    const [disk, url] = [new DiskProfile(t), await serveDatabasePage(t)];
    const writer = await openTab(await disk.launch(), url);
    await writer.evaluate(() =>
      db.store.addMany([{ id: 1 }, { id: 2, text: db.noise(1_000_000) }, { id: 3 }]),
    );
    await disk.close();
    const files = readdirSync(disk.folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => path.includes('.indexeddb.blob'))
      .map((path) => join(disk.folder, path))
      .filter((path) => statSync(path).size > 600_000);
    assert.equal(files.length, 1);
    rmSync(files[0]);

    const tab = await openTab(await disk.launch(), url);
    await tab.evaluate(() => db.store.add({ id: 4 }));
    assert.deepEqual(await tab.evaluate(() => [db.ids(), db.reported]), [[1, 3, 4], ['corrupt']]);
  });
});
