import assert from 'node:assert/strict';
import { it, type TestContext } from 'node:test';
import { eventually } from '../../browser/spec-support/eventually';
import { Colleague } from './spec-support/colleague';
import { PROJECTS, startServer } from './spec-support/real-server';
import { duringPass, SyncedList } from './spec-support/synced-list';
import { openOn, reload } from './spec-support/tracker-tab';

const [ATTIC, BARN, CELLAR, DECK] = [1, 2, 3, 4];

async function start(t: TestContext, backend: string) {
  const server = await startServer(t, 'fastapi');
  const [colleague, visit] = await Promise.all([
    Colleague.arrive(t, server),
    openOn(t, server, { backend }),
  ]);
  return { colleague, ...visit };
}

for (const [feed, backend] of [
  ['delta link', 'xhr'],
  ['sync token', 'fetch'],
] as const) {
  it(`A ${feed} tells of changes and deletions until it expires, on ${backend}`, async (t) => {
    const { colleague, site, tab } = await start(t, backend);
    duringPass(site, async () => {
      await colleague.patch(ATTIC, { notes: 'dusty' });
      await colleague.remove(BARN);
      await colleague.add({ name: 'Fence' });
      await colleague.patch(ATTIC, { notes: 'swept' });
    });
    const first = await SyncedList.open(tab, feed);
    await first.shows([...PROJECTS, 'Fence']);

    await reload(tab);
    const list = await SyncedList.open(tab, feed);
    await list.shows(['Attic swept', 'Cellar', 'Deck', 'Eaves', 'Fence']);
    assert.deepEqual(await list.brought(), ['Attic', 'Fence']);

    await colleague.remove(CELLAR);
    await tab.context().request.post(`${site.otherOrigin}/api/expire-tokens`);
    await list.reload();
    await list.shows(['Attic swept', 'Deck', 'Eaves', 'Fence']);
    assert.deepEqual(await list.brought(), ['Attic', 'Deck', 'Eaves', 'Fence']);
  });
}

it('Server-sent events reach a synced list, under a pending edit', async (t) => {
  const { colleague, site, tab } = await start(t, 'fetch');
  const list = await SyncedList.open(tab, 'recipe');
  await list.shows(PROJECTS);
  const isOpen = tab.waitForResponse(/\/api\/events$/);
  await tab.evaluate((url) => tracker.followEvents(url), `${site.otherOrigin}/api/events`);
  await isOpen;
  // No request of the library's leaves now, so only a push can bring a change.
  await tab.evaluate((id) => {
    tracker.injector.get(tracker.library.Connectivity).workOffline(true);
    return tracker.settle(tracker.api.projects.patch(id, { notes: 'mine' }));
  }, DECK);

  await colleague.patch(DECK, { name: 'Dock' });
  await colleague.remove(BARN);
  await colleague.add({ name: 'Fence' });

  const expected = ['Attic', 'Cellar', 'Dock mine', 'Eaves', 'Fence'];
  await list.shows(expected);
  await reload(tab);
  const stored = () => tab.evaluate(() => tracker.api.projects.entities().map(({ name }) => name));
  await eventually(stored, ['Attic', 'Cellar', 'Dock', 'Eaves', 'Fence']);
});
