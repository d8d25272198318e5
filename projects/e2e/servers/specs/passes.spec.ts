import assert from 'node:assert/strict';
import { it } from 'node:test';
import { DOWN, UP } from '../../browser/spec-support/networks';
import { Colleague } from './spec-support/colleague';
import { startServer } from './spec-support/real-server';
import { dataOf } from './spec-support/server-data';
import { duringPass, SyncedList } from './spec-support/synced-list';
import { deliver, openOn, reload } from './spec-support/tracker-tab';

/** The backends take turns. FastAPI has both, since it is on another origin. */
const RUNS = [
  ['django', 'xhr'],
  ['rails', 'fetch'],
  ['odata', 'xhr'],
  ['json-api', 'fetch'],
  ['fastapi', 'xhr'],
  ['fastapi', 'fetch'],
] as const;

for (const [name, backend] of RUNS) {
  it(`The recipe for ${name} syncs while a colleague works, on ${backend}`, async (t) => {
    const server = await startServer(t, name);
    const [colleague, { site, tab }] = await Promise.all([
      Colleague.arrive(t, server),
      openOn(t, server, { backend }),
    ]);
    const ids = await colleague.projectIds();
    const onServer = async () => (await dataOf(server)).projects.map((row) => row.join(' ').trim());
    // Only the Rails recipe has a cursor. An offset skips Cellar once Barn has gone.
    const cellar = name === 'rails' ? ['Cellar'] : [];

    await t.test('the first pass follows the pages', async () => {
      duringPass(site, async () => {
        await colleague.patch(ids['Attic'], { notes: 'dusty' });
        await colleague.remove(ids['Barn']);
        await colleague.patch(ids['Eaves'], { notes: 'wet' });
        await colleague.add({ name: 'Fence', notes: 'new' });
      });

      const list = await SyncedList.open(tab, 'recipe');

      await list.shows(['Attic', 'Barn', ...cellar, 'Deck', 'Eaves wet', 'Fence new']);
    });

    await t.test('the next, after a restart, brings only what changed', async () => {
      await reload(tab);

      const list = await SyncedList.open(tab, 'recipe');

      await list.shows(['Attic dusty', 'Barn', ...cellar, 'Deck', 'Eaves wet', 'Fence new']);
      assert.deepEqual(await list.brought(), ['Attic', 'Eaves', 'Fence']);
    });

    await t.test('a whole pass removes what was deleted, and no row that it skipped', async () => {
      await reload(tab);
      duringPass(site, () => colleague.remove(ids['Attic']));

      const list = await SyncedList.open(tab, 'recipe', { fullSyncEvery: 1 });

      const rows = await list.settled();
      assert.deepEqual(rows.filter((row) => row !== 'Attic dusty').sort(), await onServer());
      await list.reload();
      assert.deepEqual((await list.settled()).sort(), ['Cellar', 'Deck', 'Eaves wet', 'Fence new']);
    });

    await t.test('all of it opens offline, and takes an edit', async () => {
      site.network = DOWN;
      await reload(tab);

      const list = await SyncedList.open(tab, 'recipe');
      await list.settled();
      await tab.evaluate(
        (id) => tracker.settle(tracker.api.projects.patch(id, { notes: 'oak' })),
        ids['Deck'],
      );

      const expected = ['Cellar', 'Deck oak', 'Eaves wet', 'Fence new'];
      assert.deepEqual((await list.settled()).sort(), expected);
      site.network = UP;
      await deliver(tab);
      assert.deepEqual(await onServer(), expected);
    });
  });
}
