import assert from 'node:assert/strict';
import { buffer } from 'node:stream/consumers';
import { describe, it, type TestContext } from 'node:test';
import { setTimeout as pause } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { SAMPLE_WIDGETS } from '../../../demo/server/sample-widgets';
import { eventually } from '../spec-support/eventually';
import {
  add,
  BOLT,
  drained,
  flush,
  load,
  openHarness,
  patch,
  queue,
  sendPhoto,
  shown,
  wake,
  WITH_BOLT,
} from '../spec-support/harness-tab';
import { DOWN, holdFirstWrite, UP } from '../spec-support/networks';
import { newProfile } from '../spec-support/profile';
import { Site, stockApi } from '../spec-support/server';

const VERSIONS = ['0.1.0', '0.2.0'] as const;
type Version = (typeof VERSIONS)[number];

const [FIRST, SECOND, THIRD, ...REST] = SAMPLE_WIDGETS;
const NUT = { ...BOLT, name: 'Nut' };
const AFTERWARDS = [{ ...FIRST, name: 'Renamed' }, THIRD, ...REST, { ...BOLT, id: 7 }];

/** A tab of a release, and a way to deploy today's library and open a tab of that. */
async function beforeDeploy(t: TestContext, version: Version, options = {}) {
  // This server would make a second row of a resend.
  const site = await Site.start(t, `release-${version}`, stockApi());
  const profile = await newProfile(t);
  const open = (more = {}) => openHarness(profile, site, { timeout: '1000', ...options, ...more });
  const old = await open();
  const deploy = (newOptions = {}) => {
    site.app = 'harness';
    return open(newOptions);
  };
  return { site, old, deploy };
}

async function makeFourWrites(tab: Page) {
  const { id } = await add(tab, { ...BOLT, quantity: 0 });
  await patch(tab, id, { quantity: BOLT.quantity });
  await tab.evaluate((widget) => app.settle(app.api.update(widget)), AFTERWARDS[0]);
  await tab.evaluate((id) => app.settle(app.api.remove(id)), SECOND.id);
}

const methods = (site: Site) => site.delivered.map(({ method }) => method);

for (const version of VERSIONS) {
  describe(`What release ${version} stored`, () => {
    for (const [place, options] of Object.entries({
      'no namespace': {},
      'a namespace': { accounts: '' },
    })) {
      it(`opens and is sent, in ${place}`, async (t) => {
        const { site, old, deploy } = await beforeDeploy(t, version, options);
        await load(old);
        site.network = DOWN;
        await makeFourWrites(old);
        const offlineView = await shown(old);
        await old.close();

        const tab = await deploy();
        assert.deepEqual(await load(tab), offlineView);
        site.network = UP;
        await flush(tab);
        await drained(tab);

        assert.deepEqual(methods(site), ['POST', 'PATCH', 'PUT', 'DELETE']);
        assert.deepEqual([await site.widgets(), await shown(tab)], [AFTERWARDS, AFTERWARDS]);
        assert.deepEqual(await tab.evaluate(() => app.reported), []);
      });
    }

    it('keeps a failed write, which can be retried', async (t) => {
      const { site, old, deploy } = await beforeDeploy(t, version);
      site.network = DOWN;
      await add(old, BOLT);
      site.network = (_request, response) => void response.status(422).json({ bin: 'is full' });
      await eventually(async () => (await queue(old)).failed.length, 1);
      const before = await queue(old);
      await old.close();

      site.network = UP;
      const tab = await deploy();
      assert.deepEqual(await queue(tab), before);
      await tab.evaluate(() => app.outbox.retry(app.outbox.failed()[0].id));

      await eventually(() => site.widgets(), WITH_BOLT);
    });
  });

  describe(`A tab of release ${version} beside a new one`, () => {
    for (const sender of ['old', 'new', 'either'] as const) {
      it(`lets the ${sender === 'either' ? 'faster' : sender} tab send the writes of both, once`, async (t) => {
        const { site, old, deploy } = await beforeDeploy(t, version);
        await load(old);
        const tab = await deploy();
        site.network = DOWN;
        await makeFourWrites(old);
        await eventually(async () => (await queue(tab)).pending, 4);
        await add(tab, NUT);
        await eventually(async () => (await queue(old)).pending, 5);

        const idle = { old: tab, new: old, either: undefined }[sender];
        await idle?.evaluate(() => app.connectivity.workOffline(true));
        site.network = UP;
        await wake([old, tab]);

        const expected = [...AFTERWARDS, { ...NUT, id: 8 }];
        for (const each of [old, tab]) {
          await drained(each);
          await eventually(() => shown(each), expected);
        }
        assert.deepEqual(methods(site), ['POST', 'PATCH', 'PUT', 'DELETE', 'POST']);
        assert.deepEqual(await site.widgets(), expected);
      });
    }
  });
}

describe('A tab of release 0.1.0', () => {
  it('keeps the lock through a slow request, though it answers no message', async (t) => {
    const { site, old, deploy } = await beforeDeploy(t, '0.1.0');
    const { network, arrived, release } = holdFirstWrite();
    site.network = network;
    await add(old, BOLT);
    await eventually(arrived, 1);

    const tab = await deploy();
    await add(tab, NUT);
    await pause(14_000);
    assert.equal(arrived(), 1);
    release();
    await drained(tab);

    assert.deepEqual(await site.widgets(), [...WITH_BOLT, { ...NUT, id: 8 }]);
  });

  it('leaves a request that it would send wrongly to the new tab', async (t) => {
    const { site, old, deploy } = await beforeDeploy(t, '0.1.0');
    const tab = await deploy();
    await tab.evaluate(() => {
      app.connectivity.workOffline(true);
      const request = { method: 'PATCH', url: '/api/widgets/1', body: { quantity: 0 } } as const;
      return app.settle(app.outbox.send(request));
    });

    await eventually(
      () => old.evaluate(() => app.reported.join().includes('a queued write is unreadable')),
      true,
    );
    await flush(old);
    assert.deepEqual(methods(site), []);
    await tab.evaluate(() => app.connectivity.workOffline(false));
    await drained(tab);

    assert.deepEqual(methods(site), ['PATCH']);
    assert.equal((await site.widgets())[0].quantity, 0);
  });
});

describe('A tab of release 0.2.0', () => {
  it("leaves an action and a photo that today's library sends", async (t) => {
    const { site, old, deploy } = await beforeDeploy(t, '0.2.0');
    await old.evaluate(() => {
      app.connectivity.workOffline(true);
      const request = { method: 'PATCH', url: '/api/widgets/1', body: { quantity: 0 } } as const;
      return app.settle(app.outbox.send(request));
    });
    await sendPhoto(old);
    await old.close();
    const photoSizes: number[] = [];
    site.network = async (request, response, next) => {
      if (!request.is('image/jpeg')) return next();
      photoSizes.push((await buffer(request)).length);
      response.sendStatus(204);
    };

    await drained(await deploy());

    assert.equal((await site.widgets())[0].quantity, 0);
    assert.deepEqual(photoSizes, [20_000]);
  });

  it('leaves an edit that has to be read back to the new tab', async (t) => {
    const { site, old, deploy } = await beforeDeploy(t, '0.2.0');
    const tab = await deploy({ readBack: '' });
    await load(tab);
    await tab.evaluate((widget) => {
      app.connectivity.workOffline(true);
      return app.settle(app.api.update(widget));
    }, AFTERWARDS[0]);
    await site.patchElsewhere(FIRST.id, { quantity: 77 });

    await eventually(
      () => old.evaluate(() => app.reported.join().includes('a queued write is unreadable')),
      true,
    );
    await flush(old);
    assert.deepEqual(methods(site), []);
    await tab.evaluate(() => app.connectivity.workOffline(false));
    await drained(tab);

    assert.deepEqual(methods(site), ['PUT']);
    assert.deepEqual((await site.widgets())[0], { ...AFTERWARDS[0], quantity: 77 });
  });
});
