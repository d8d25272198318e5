import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { DOWN, UP } from '../../browser/spec-support/networks';
import { query } from './spec-support/real-server';
import {
  BACKENDS,
  deliver,
  endSession,
  flushOften,
  queue,
  readFirstPage,
  signIn,
  startTracker,
} from './spec-support/tracker-tab';

const NEW_ROWS = 'SELECT name FROM projects WHERE id > 5';

for (const backend of BACKENDS) {
  describe(`FastAPI on another origin, on ${backend}`, () => {
    it('fails a write whose 500 has no CORS headers, and sends the next', async (t) => {
      const { server, site, tab } = await startTracker(t, 'fastapi', { backend });
      const { attic } = await readFirstPage(tab);
      site.network = DOWN;
      await tab.evaluate(async (takenId) => {
        const { api, settle } = tracker;
        await settle(api.projects.add({ id: takenId, name: 'Twin' }));
        await settle(api.projects.add({ name: 'Fence' }));
      }, attic);

      site.network = UP;
      await flushOften(tab);

      const { pending, failed } = await queue(tab);
      assert.deepEqual([pending, failed.length], [0, 1]);
      assert.match(failed[0].lastError ?? '', /CORS/);
      assert.deepEqual(
        [...new Set(site.writes)],
        ['POST /api/projects 500', 'POST /api/projects 201'],
      );
      assert.deepEqual(await query(server, NEW_ROWS), [['Fence']]);
    });

    it('pauses once its cookie has run out, and goes on after a sign-in', async (t) => {
      const { server, site, tab } = await startTracker(t, 'fastapi', { backend });
      await readFirstPage(tab);
      await endSession(tab);

      await tab.evaluate(() => tracker.settle(tracker.api.projects.add({ name: 'Fence' })));
      await flushOften(tab);
      assert.deepEqual(await queue(tab), { pending: 1, paused: true, failed: [] });

      await signIn(tab.context(), site, 'fastapi');
      await deliver(tab);
      assert.deepEqual(await query(server, NEW_ROWS), [['Fence']]);
    });
  });
}
