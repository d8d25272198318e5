import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import type { Page } from 'playwright-core';
import { SAMPLE_WIDGETS } from '../../demo/server/sample-widgets';
import { eventually } from './spec-support/eventually';
import { drained, load, openHarness, queue, reload, shown, wake } from './spec-support/harness-tab';
import { DOWN, UP, withholdAnswer } from './spec-support/networks';
import { actAsPlainHttp, newProfile } from './spec-support/profile';
import { Site, stockApi } from './spec-support/server';

const TABS = ['a', 'b', 'c'];

/** Adds widgets 0 to 69, deletes the first 10 and edits the next 20, all by temporary id. */
function make100Writes(tab: Page, bin: string) {
  return tab.evaluate(async (bin) => {
    const drafts = Array.from({ length: 70 }, (_, n) => ({ name: `${bin}${n}`, bin, quantity: 0 }));
    const added = await Promise.all(drafts.map((draft) => app.settle(app.api.add(draft))));
    await Promise.all([
      ...added.slice(0, 10).map(({ id }) => app.settle(app.api.remove(id))),
      ...added.slice(10, 30).map(({ id }) => app.settle(app.api.patch(id, { quantity: 1 }))),
    ]);
  }, bin);
}

const leftBy = (bin: string) =>
  Array.from({ length: 60 }, (_, n) => ({
    name: `${bin}${n + 10}`,
    bin,
    quantity: n < 20 ? 1 : 0,
  }));

/** Three tabs write with the server down; then one is closed and one reloaded. */
async function queue300Writes(t: TestContext, site: Site, locks: boolean) {
  const profile = await newProfile(t);
  if (!locks) await actAsPlainHttp(profile);
  const open = (tab: string) => openHarness(profile, site, { tab, timeout: '2000' });
  const tabs: Page[] = [];
  for (const name of TABS) tabs.push(await open(name));
  assert.equal(await tabs[0].evaluate(() => 'locks' in navigator), locks);
  await load(tabs[0]);

  site.network = DOWN;
  await Promise.all(tabs.map((tab, index) => make100Writes(tab, TABS[index])));
  await tabs[0].close();
  await reload(tabs[1]);

  for (const tab of profile.pages())
    await eventually(() => queue(tab), { pending: 300, failed: [] });
  return { profile, open };
}

/** Each write took effect once and in its tab's order, and every tab shows the server's list. */
async function assertAllArrived(site: Site, tabs: Page[]) {
  for (const tab of tabs) await drained(tab);
  const widgets = await site.widgets();

  assert.equal(widgets.length, SAMPLE_WIDGETS.length + 180);
  for (const bin of TABS) {
    const own = widgets.filter((widget) => widget.bin === bin);
    assert.deepEqual(
      own.map(({ id, ...fields }) => fields),
      leftBy(bin),
    );
  }
  for (const tab of tabs) await eventually(() => shown(tab), widgets);
}

const keysOf = (site: Site) => site.delivered.map(({ key }) => key);

for (const locks of [true, false]) {
  describe(`Three tabs with 100 writes each, ${locks ? 'with' : 'without'} Web Locks`, () => {
    it('lose and double nothing when the sender is closed in mid-request', async (t) => {
      const site = await Site.start(t, 'harness');
      const { profile, open } = await queue300Writes(t, site, locks);

      const { network, withheld } = withholdAnswer(
        ({ method }) => method === 'POST' && site.delivered.length >= 100,
      );
      site.network = network;
      await wake(profile.pages());
      await eventually(() => withheld() !== undefined, true);
      const sender = profile.pages().find((tab) => tab.url() === withheld()?.get('Referer'));
      assert.ok(sender);
      await sender.close();

      await drained(profile.pages()[0]);
      await open('late');
      await assertAllArrived(site, profile.pages());
      const keys = keysOf(site);
      assert.equal(new Set(keys).size, 300);
      assert.deepEqual(
        keys.filter((key, index) => keys.indexOf(key) < index),
        [withheld()?.get('Idempotency-Key')],
      );
    });

    it('double nothing on a stock json-server, which ignores the key', async (t) => {
      const site = await Site.start(t, 'harness', stockApi());
      const { profile } = await queue300Writes(t, site, locks);

      site.network = UP;
      await wake(profile.pages());

      await assertAllArrived(site, profile.pages());
      assert.equal(site.delivered.length, 300);
    });
  });
}
