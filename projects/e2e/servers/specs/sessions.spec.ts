import type { RequestHandler } from 'express';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Page } from 'playwright-core';
import { eventually } from '../../browser/spec-support/eventually';
import { DOWN, UP } from '../../browser/spec-support/networks';
import { query } from './spec-support/real-server';
import {
  BACKENDS,
  deliver,
  endSession,
  projectNames,
  queue,
  readFirstPage,
  reload,
  signIn,
  startTracker,
} from './spec-support/tracker-tab';

const ROWS = 'SELECT id, name, notes FROM projects ORDER BY id';
const PAUSED = { pending: 4, paused: true, failed: [] };

/** Deletes Barn, adds Fence, and edits Fence and Attic. */
const makeFourWrites = (tab: Page) =>
  tab.evaluate(async () => {
    const { api, settle } = tracker;
    const [attic, barn] = api.projects.entities();
    await settle(api.projects.remove(barn.id!));
    const fence = await settle(api.projects.add({ name: 'Fence', notes: '' }));
    await settle(api.projects.update({ ...fence, notes: 'Oak' }));
    await settle(api.projects.update({ ...attic, name: 'Loft' }));
  });

/** A retry that left the browser before the session ended must not arrive after that. */
function upExceptFor(session: string): RequestHandler {
  return (request, response, next) => {
    const network = request.headers.cookie?.includes(session) ? DOWN : UP;
    network(request, response, next);
  };
}

const AFTERWARDS = [
  [1, 'Loft', ''],
  [3, 'Cellar', ''],
  [4, 'Deck', ''],
  [5, 'Eaves', ''],
  [6, 'Fence', 'Oak'],
];

for (const name of ['django', 'rails'] as const) {
  for (const backend of BACKENDS) {
    describe(`Writes made offline, on ${name} and ${backend}`, () => {
      it('outlast a reload and the session, and each arrives once', async (t) => {
        const { server, site, tab } = await startTracker(t, name, { backend });
        const before = await query(server, ROWS);
        await readFirstPage(tab);

        site.network = DOWN;
        await makeFourWrites(tab);
        await reload(tab);
        assert.deepEqual(await projectNames(tab), ['Fence', 'Loft']);
        assert.equal((await queue(tab)).pending, 4);

        const cookies = await tab.context().cookies();
        const session = cookies.find((cookie) => cookie.name.includes('session'))!;
        await endSession(tab);
        site.network = upExceptFor(session.value);
        await tab.evaluate(() => dispatchEvent(new Event('online')));
        await eventually(() => queue(tab), PAUSED);
        assert.deepEqual(await query(server, ROWS), before);

        await signIn(tab.context(), site, name);
        await deliver(tab);

        assert.deepEqual(await query(server, ROWS), AFTERWARDS);
        assert.deepEqual(await projectNames(tab), ['Fence', 'Loft']);
        assert.equal(site.writes.filter((write) => / 2\d\d$/.test(write)).length, 4);
      });

      it('go to failed when they are invalid, without a pause', async (t) => {
        const { site, tab } = await startTracker(t, name, { backend });
        site.network = DOWN;
        await tab.evaluate(() => tracker.settle(tracker.api.projects.add({ name: '' })));

        site.network = UP;
        await eventually(async () => (await queue(tab)).failed.length, 1);

        const { paused, failed } = await queue(tab);
        assert.equal(paused, false);
        assert.match(JSON.stringify(failed[0].response), /"name":.*blank/);
      });
    });
  }
}

for (const backend of BACKENDS) {
  describe(`A visitor to Rails with a new CSRF token and no user, on ${backend}`, () => {
    it('keeps a delete that is redirected to the sign-in page, and those behind it', async (t) => {
      const { server, site, tab } = await startTracker(t, 'rails', { backend });
      await readFirstPage(tab);
      await endSession(tab);
      await tab.evaluate(() => fetch('/login').then(({ ok }) => ok));

      await makeFourWrites(tab);
      await eventually(() => queue(tab), PAUSED);
      assert.deepEqual(site.writes.slice(0, 2), ['DELETE /projects/2 302', 'DELETE /login 404']);

      await signIn(tab.context(), site, 'rails');
      await deliver(tab);

      assert.deepEqual(await query(server, ROWS), AFTERWARDS);
    });
  });
}
