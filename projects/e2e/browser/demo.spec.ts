import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { SAMPLE_WIDGETS } from '../../demo/server/sample-widgets';
import { DemoPage, SAMPLE_NAMES } from './spec-support/demo-page';
import { eventually } from './spec-support/eventually';
import { DOWN, UP } from './spec-support/networks';
import { newProfile } from './spec-support/profile';
import { Site } from './spec-support/server';

const SPROCKET = 'Brass sprocket';

async function start(t: TestContext) {
  const site = await Site.start(t, 'demo');
  const profile = await newProfile(t);
  return { site, profile, demo: await DemoPage.openLoaded(profile, site.url) };
}

/** Adds Bolt, edits the first widget and deletes the last. */
async function makeThreeChanges(demo: DemoPage) {
  await demo.add('Bolt');
  await demo.edit(SPROCKET, { Name: 'Iron sprocket' });
  await demo.press('Delete Walnut dial');
}

const CHANGED = [
  { ...SAMPLE_WIDGETS[0], name: 'Iron sprocket' },
  ...SAMPLE_WIDGETS.slice(1, -1),
  { id: 7, name: 'Bolt', bin: 'E-01', quantity: 5 },
];
const CHANGED_NAMES = CHANGED.map(({ name }) => name);

describe('The demo', () => {
  it('adds, edits and deletes widgets, and a second tab follows without asking for the list', async (t) => {
    const { site, profile, demo } = await start(t);
    const second = await DemoPage.openLoaded(profile, site.url);
    // Either tab may be the sender, which reads a widget back before it sends an edit.
    await second.page.route(/\/api\/widgets\?/, (route) => route.abort());

    await makeThreeChanges(demo);

    await demo.lists(CHANGED_NAMES);
    await second.lists(CHANGED_NAMES);
    await demo.sees('All sent');
    assert.deepEqual(await site.widgets(), CHANGED);
  });

  it('marks and queues offline changes, keeps them through a reload, then sends them', async (t) => {
    const { site, demo } = await start(t);
    await demo.workOffline(true);
    await makeThreeChanges(demo);
    await demo.sees('3 waiting');
    await demo.page.reload();

    await demo.sees('From the cache');
    await demo.lists(CHANGED_NAMES);
    await demo.sees('Pending', demo.row('Bolt'));
    await demo.sees('Pending', demo.row('Iron sprocket'));
    assert.equal(await demo.page.getByText('Pending').count(), 2);
    assert.deepEqual(await demo.region('Queue').locator('app-write-label').allInnerTexts(), [
      'Add Bolt',
      'Edit Iron sprocket',
      'Delete Walnut dial',
    ]);
    assert.equal(site.delivered.length, 0);

    await demo.workOffline(false);

    await demo.sees('All sent');
    await demo.lists(CHANGED_NAMES);
    assert.equal(await demo.page.getByText('Pending').count(), 0);
    assert.deepEqual(await site.widgets(), CHANGED);
  });

  it('rolls a discarded change back', async (t) => {
    const { demo } = await start(t);
    await demo.workOffline(true);
    await demo.press(`Delete ${SPROCKET}`);
    await demo.lists(SAMPLE_NAMES.slice(1));

    await demo.press('Discard');

    await demo.lists(SAMPLE_NAMES);
    await demo.sees('All sent');
  });

  for (const [choice, quantity] of [
    ['Keep mine', 111],
    ['Keep theirs', 222],
  ] as const) {
    it(`resolves the conflict of two offline edits with "${choice}"`, async (t) => {
      const { site, demo } = await start(t);
      await demo.workOffline(true);
      await demo.edit(SPROCKET, { 'In stock': '110' });
      await demo.edit(SPROCKET, { 'In stock': '111' });
      await site.patchElsewhere(1, { quantity: 222 });
      await demo.workOffline(false);

      await demo.region('Queue').getByRole('row', { name: 'In stock 111 222' }).waitFor();
      await demo.sees('Not saved', demo.row(SPROCKET));
      await demo.press(choice);

      await demo.sees('All sent');
      await demo.sees(String(quantity), demo.row(SPROCKET));
      assert.equal((await site.widgets())[0].quantity, quantity);
    });
  }

  for (const [choice, bin, quantity] of [
    ['Keep mine', 'M-01', 111],
    ['Keep theirs', 'T-02', 222],
  ] as const) {
    it(`shows each field in conflict, and keeps the other changes with "${choice}"`, async (t) => {
      const { site, demo } = await start(t);
      await demo.workOffline(true);
      await demo.edit(SPROCKET, { Name: 'Iron sprocket', Bin: 'M-01', 'In stock': '111' });
      await site.patchElsewhere(1, { bin: 'T-02', quantity: 222 });
      await demo.workOffline(false);

      const rows = () => demo.region('Queue').locator('tbody tr').allInnerTexts();
      await eventually(rows, ['Bin\tM-01\tT-02\tA-01', 'In stock\t111\t222\t240']);
      await demo.press(choice);

      await demo.sees('All sent');
      assert.deepEqual((await site.widgets())[0], { id: 1, name: 'Iron sprocket', bin, quantity });
    });
  }

  it("merges an offline edit with someone else's change to another field", async (t) => {
    const { site, demo } = await start(t);
    await demo.workOffline(true);
    await demo.edit(SPROCKET, { 'In stock': '111' });
    await site.patchElsewhere(1, { bin: 'T-02' });
    await demo.workOffline(false);

    await demo.sees('All sent');
    await demo.sees('T-02', demo.row(SPROCKET));
    assert.deepEqual((await site.widgets())[0], {
      ...SAMPLE_WIDGETS[0],
      bin: 'T-02',
      quantity: 111,
    });
  });

  it('keeps the focus in a row that was made offline, when it gets its real id', async (t) => {
    const { site, demo } = await start(t);
    site.network = DOWN;
    await demo.add('Bolt');
    await demo.sees('Pending', demo.row('Bolt'));
    const link = demo.page.getByRole('link', { name: 'Bolt' });
    await link.focus();

    site.network = UP;
    await demo.page.evaluate(() => dispatchEvent(new Event('online')));

    await eventually(() => link.getAttribute('href'), '#/widgets/7');
    assert.ok(await link.evaluate((element) => element === document.activeElement));
  });

  for (const other of ['machine', 'tab']) {
    it(`shows a change by another ${other} in the open editor, and saves on a second try`, async (t) => {
      const { site, profile, demo } = await start(t);
      await demo.press(`Edit ${SPROCKET}`);
      await demo.fillIn({ 'In stock': '111' });
      if (other === 'machine') {
        await site.patchElsewhere(1, { quantity: 222 });
      } else {
        await (await DemoPage.open(profile, site.url)).edit(SPROCKET, { 'In stock': '222' });
        await demo.sees('222');
      }
      await demo.press('Save');

      await demo.sees(/Their version: .* 222 in stock/, demo.page.getByRole('dialog'));
      assert.equal((await site.widgets())[0].quantity, 222);
      await demo.save();

      await demo.sees('All sent');
      assert.equal((await site.widgets())[0].quantity, 111);
    });
  }

  it('tells having no copy from an empty list, and shows a refusal', async (t) => {
    const site = await Site.start(t, 'demo');
    site.network = DOWN;
    const demo = await DemoPage.open(await newProfile(t), site.url);
    await demo.sees(/this browser has no copy yet/);

    site.network = (_request, response) => void response.sendStatus(403);
    await demo.press('Refresh');

    await demo.sees('The widgets could not be loaded. The server answered 403.');
  });
});
