import { fillStorage, storageEntries } from 'ngx-entity-storage/fake';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Widget } from '../../demo/src/app/widget';
import { DemoPage, SAMPLE_NAMES } from './spec-support/demo-page';
import { eventually } from './spec-support/eventually';
import { DOWN, UP } from './spec-support/networks';
import { newProfile } from './spec-support/profile';
import { Site } from './spec-support/server';

interface DemoStorage {
  'demo.widgets': Widget[];
}

// The compiler runs these two checks, before the specs start.
// @ts-expect-error: the key is not in the schema
storageEntries<DemoStorage>({ 'demo.gadgets': [] });
// @ts-expect-error: the quantity is missing
storageEntries<DemoStorage>({ 'demo.widgets': [{ id: 1, name: 'Cog', bin: 'Z-01' }] });

const meterReads = (demo: DemoPage, percent: string) =>
  eventually(() => demo.page.getByRole('meter').getAttribute('aria-valuenow'), percent);

describe('The demo on full storage', () => {
  it('keeps seeded widgets, refuses a write it cannot keep, and still shows the server’s list', async (t) => {
    const site = await Site.start(t, 'demo');
    site.network = DOWN;
    const localStorage = storageEntries<DemoStorage>({
      'demo.widgets': [{ id: 90, name: 'Seeded cog', bin: 'Z-01', quantity: 3 }],
    });
    const profile = await newProfile(t, {
      storageState: { cookies: [], origins: [{ origin: site.url, localStorage }] },
    });
    const demo = await DemoPage.open(profile, site.url);
    await demo.lists(['Seeded cog']);
    await demo.add('Bolt');

    await demo.page.evaluate(fillStorage);
    await assert.rejects(
      demo.page.evaluate(() => window.localStorage.setItem('x', '')),
      /quota/i,
    );
    await demo.page.reload();

    await meterReads(demo, '100');
    await demo.lists(['Seeded cog', 'Bolt']);
    await demo.startAdding('Screw');
    await demo.press('Save');
    await demo.sees(/Not saved\. Storage is full/, demo.page.getByRole('dialog'));
    await demo.press('Cancel');
    await demo.lists(['Seeded cog', 'Bolt']);

    site.network = UP;
    await demo.page.reload();

    await demo.sees('All sent');
    await demo.lists([...SAMPLE_NAMES, 'Bolt']);
    await demo.sees(/The offline copy is incomplete\. Storage is full/);
    assert.deepEqual(
      site.delivered.map(({ body }) => body.name),
      ['Bolt'],
    );
  });

  it('fills storage with its button, saves straight to the server, and undoes the fill after a reload', async (t) => {
    const site = await Site.start(t, 'demo');
    const demo = await DemoPage.openLoaded(await newProfile(t), site.url);

    // Without its log the cache has no page that could give way to a write.
    await demo.page.evaluate(() =>
      localStorage.removeItem('@nes/http:"demo.widgets":/api/widgets'),
    );
    await demo.press('Fill storage');
    await meterReads(demo, '100');
    await demo.add('Bolt');

    await demo.lists([...SAMPLE_NAMES, 'Bolt']);
    assert.equal((await site.widgets()).at(-1)?.name, 'Bolt');

    await demo.workOffline(true);
    await demo.startAdding('Screw');
    await demo.press('Save');
    await demo.sees(/Not saved\. Storage is full/, demo.page.getByRole('dialog'));

    await demo.page.reload();
    await demo.press('Undo fill');
    await meterReads(demo, '0');
    await demo.workOffline(true);
    await demo.add('Screw');
    await demo.sees('Pending', demo.row('Screw'));
  });
});
