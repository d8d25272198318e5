import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Page } from 'playwright-core';
import { eventually } from '../../browser/spec-support/eventually';
import { DOWN, UP } from '../../browser/spec-support/networks';
import { query } from './spec-support/real-server';
import {
  BACKENDS,
  deliver,
  failed,
  flush,
  readFirstPage,
  startTracker,
} from './spec-support/tracker-tab';

const NEW_ROWS = 'SELECT id, name FROM projects WHERE id > 5';
const BOTH_URLS = /^(?=.*\/api\/projects(?!\/))(?=.*\/api\/projects\/)/s;

const addFence = (tab: Page, url: string) =>
  tab.evaluate((url) => tracker.settle(tracker.undescribed(url).add({ name: 'Fence' })), url);

for (const backend of BACKENDS) {
  describe(`A create that Django redirects for want of a last slash, on ${backend}`, () => {
    it('goes to failed, naming both URLs', async (t) => {
      const { server, site, tab } = await startTracker(t, 'django', { backend });
      site.network = DOWN;
      await addFence(tab, '/api/projects');

      site.network = UP;
      await flush(tab);

      assert.deepEqual(site.writes, ['POST /api/projects 301']);
      assert.deepEqual(await query(server, NEW_ROWS), []);
      await eventually(async () => (await failed(tab)).length, 1);
      assert.match((await failed(tab))[0].lastError ?? '', BOTH_URLS);
    });

    it('is an error without the outbox', async (t) => {
      const { site, tab } = await startTracker(t, 'django', { backend, outbox: 'off' });

      await assert.rejects(addFence(tab, '/api/projects'));

      assert.deepEqual(site.writes, ['POST /api/projects 301']);
    });
  });

  describe(`Writes that Rails redirects to the entity's page, on ${backend}`, () => {
    it('make one row, whose id the page gives', async (t) => {
      const { server, site, tab } = await startTracker(t, 'rails', { backend });
      site.network = DOWN;
      await addFence(tab, '/projects');

      site.network = UP;
      await flush(tab);
      await flush(tab);

      assert.deepEqual(site.writes, ['POST /projects 302']);
      assert.deepEqual(await query(server, NEW_ROWS), [[6, 'Fence']]);
      await eventually(
        () => tab.evaluate(() => tracker.undescribed('/projects').entities()),
        [{ id: 6, name: 'Fence' }],
      );
    });

    it('give the caller that id without the outbox', async (t) => {
      const { tab } = await startTracker(t, 'rails', { backend, outbox: 'off' });

      assert.deepEqual(await addFence(tab, '/projects'), { id: 6, name: 'Fence' });
    });

    it('are not redirected once they ask for JSON, so a PUT applies once', async (t) => {
      const { server, site, tab } = await startTracker(t, 'rails', { backend });
      await readFirstPage(tab);
      site.network = DOWN;
      await tab.evaluate(() => {
        const { projects } = tracker.api;
        return tracker.settle(projects.update({ ...projects.entities()[0], name: 'Loft' }));
      });

      site.network = UP;
      await deliver(tab);

      assert.deepEqual(site.writes, ['PUT /projects/1 200']);
      assert.deepEqual(
        await query(server, 'SELECT name, lock_version FROM projects WHERE id = 1'),
        [['Loft', 1]],
      );
    });
  });
}
