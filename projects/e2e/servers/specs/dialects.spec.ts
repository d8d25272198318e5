import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { EntityId } from 'ngx-entity-storage';
import type { Page } from 'playwright-core';
import { eventually } from '../../browser/spec-support/eventually';
import { DOWN, UP } from '../../browser/spec-support/networks';
import type { Row } from '../page/tracker';
import type { ServerName } from './spec-support/real-server';
import { dataOf } from './spec-support/server-data';
import {
  BACKENDS,
  deliver,
  failed,
  flush,
  openTracker,
  projectNames,
  readFirstPage,
  reload,
  startTracker,
} from './spec-support/tracker-tab';

interface Dialect {
  name: ServerName;
  /** What a new task says about its project, where its URL does not. */
  linkTo(projectId: EntityId): object;
  /** The answer to a stale write, where the server can tell. */
  conflict?: number;
}

const DIALECTS: Dialect[] = [
  { name: 'django', linkTo: (id) => ({ project: `/api/projects/${id}/` }) },
  { name: 'rails', linkTo: () => ({}), conflict: 409 },
  { name: 'fastapi', linkTo: () => ({}) },
  { name: 'odata', linkTo: () => ({}), conflict: 412 },
  {
    name: 'json-api',
    linkTo: (id) => ({ relationships: { project: { data: { type: 'projects', id } } } }),
  },
];

/** Opens a resource on a page of projects, and waits until it shows what is expected. */
async function expectPage(tab: Page, number: number, expected: object) {
  const resource = await tab.evaluateHandle((number) => {
    const { api, library, injector } = tracker;
    const options = { params: api.page.bind(api, number), meta: api.total, injector };
    return library.listResource(api.projects, options);
  }, number);
  const read = () =>
    resource.evaluate((list) => ({
      status: list.status(),
      source: list.source(),
      total: list.meta(),
      names: list.hasValue() && list.value()?.map(({ name }) => name),
    }));
  await eventually<object>(read, { status: 'resolved', ...expected });
}

async function expectDetail(tab: Page, id: EntityId, expected: object) {
  const resource = await tab.evaluateHandle((id) => {
    const { api, library, injector } = tracker;
    return library.entityResource(api.projects, () => id, { injector });
  }, id);
  const read = () =>
    resource.evaluate((detail) => ({
      status: detail.status(),
      source: detail.source(),
      name: detail.hasValue() && (detail.value()?.name ?? null),
    }));
  await eventually<object>(read, { status: 'resolved', ...expected });
}

const patch = (tab: Page, id: EntityId, changes: Row) =>
  tab.evaluate(({ id, changes }) => tracker.settle(tracker.api.projects.patch(id, changes)), {
    id,
    changes,
  });

const addTask = (tab: Page, projectId: EntityId, draft: Row) =>
  tab.evaluate(
    ({ projectId, draft }) =>
      tracker.settle(tracker.library.scopedTo(tracker.api.tasks, { projectId }).add(draft)),
    { projectId, draft },
  );

const cachedTasks = (tab: Page, projectId: EntityId) =>
  tab.evaluate((projectId) => {
    const tasks = tracker.library.scopedTo(tracker.api.tasks, { projectId });
    return tasks.entities().map(({ title }) => title);
  }, projectId);

const readTasks = (tab: Page, projectId: EntityId) =>
  tab.evaluate(async (projectId) => {
    const tasks = tracker.library.scopedTo(tracker.api.tasks, { projectId });
    return (await tracker.settle(tasks.getAll())).map(({ title }) => title).sort();
  }, projectId);

const idOf = (row?: Row) => (row?.id ?? row?.ID)!;

for (const { name, linkTo, conflict } of DIALECTS) {
  for (const backend of BACKENDS) {
    const total = name === 'fastapi' ? undefined : 5;
    describe(`The recipe for ${name}, on ${backend}`, () => {
      it('reads pages and a detail, and delivers a day of offline work', async (t) => {
        const { server, site, tab } = await startTracker(t, name, { backend });
        await expectPage(tab, 2, { source: 'network', total, names: ['Cellar', 'Deck'] });
        await expectPage(tab, 1, { source: 'network', total, names: ['Attic', 'Barn'] });
        const { attic, barn } = await readFirstPage(tab);
        await expectDetail(tab, attic, { source: 'network', name: 'Attic' });

        site.network = DOWN;
        const fence = idOf(
          await tab.evaluate(() =>
            tracker.settle(tracker.api.projects.add({ name: 'Fence', notes: 'Oak' })),
          ),
        );
        await addTask(tab, fence, { title: 'Dig', ...linkTo(fence) });
        await addTask(tab, fence, { title: 'Paint', ...linkTo(fence) });
        await addTask(tab, attic, { title: 'Sweep', ...linkTo(attic) });
        await patch(tab, attic, { name: 'Loft' });
        await patch(tab, attic, { notes: 'Dusty' });
        await tab.evaluate((id) => tracker.settle(tracker.api.projects.remove(id)), barn);

        await reload(tab);
        await expectPage(tab, 2, { source: 'cache', total, names: ['Cellar', 'Deck'] });
        await expectDetail(tab, attic, { source: 'cache', name: 'Loft' });
        assert.deepEqual(await projectNames(tab), ['Cellar', 'Deck', 'Fence', 'Loft']);
        assert.deepEqual(await cachedTasks(tab, fence), ['Dig', 'Paint']);

        site.network = UP;
        await deliver(tab);

        assert.deepEqual(await dataOf(server), {
          projects: [
            ['Cellar', ''],
            ['Deck', ''],
            ['Eaves', ''],
            ['Fence', 'Oak'],
            ['Loft', 'Dusty'],
          ],
          tasks: [
            ['Fence', 'Dig'],
            ['Fence', 'Paint'],
            ['Loft', 'Sweep'],
          ],
        });
        assert.equal(site.writes.length, 7, site.writes.join('\n'));
        const projects = await tab.evaluate(() => tracker.api.projects.entities());
        const realFence = idOf(projects.find((project) => project.name === 'Fence'));
        assert.notEqual(realFence, fence);
        await eventually(() => cachedTasks(tab, realFence), ['Dig', 'Paint']);
        assert.deepEqual(await readTasks(tab, realFence), ['Dig', 'Paint']);
        assert.deepEqual(await readTasks(tab, attic), ['Sweep']);
        await expectDetail(tab, barn, { source: 'network', name: null });
      });

      const outcome = conflict ? 'gives a conflict, which force overrides' : 'is overwritten';
      it(`meets a colleague's edit, which ${outcome}`, async (t) => {
        const { server, site, tab } = await startTracker(t, name, { backend });
        const colleague = await openTracker(t, site, name, { backend });
        const { attic } = await readFirstPage(tab);
        const atticOnServer = async () => (await dataOf(server)).projects[0];

        await tab.context().setOffline(true);
        await patch(tab, attic, { notes: 'Mine' });
        await readFirstPage(colleague);
        await patch(colleague, attic, { notes: 'Theirs' });
        await deliver(colleague);
        assert.deepEqual(await atticOnServer(), ['Attic', 'Theirs']);
        await tab.context().setOffline(false);
        await flush(tab);

        if (conflict) {
          const reasons = async () => (await failed(tab)).map((w) => [w.reason, w.status]);
          await eventually(async () => {
            await flush(tab);
            return reasons();
          }, [['conflict', conflict]]);
          assert.deepEqual(await atticOnServer(), ['Attic', 'Theirs']);
          await tab.evaluate(() =>
            tracker.outbox.retry(tracker.outbox.failed()[0].id, { force: true }),
          );
        }
        await deliver(tab);
        assert.deepEqual(await atticOnServer(), ['Attic', 'Mine']);
      });
    });
  }
}
