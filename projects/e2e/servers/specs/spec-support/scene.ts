import type { TestContext } from 'node:test';
import type { EntityId } from 'ngx-entity-storage';
import type { JSHandle } from 'playwright-core';
import { DOWN, UP } from '../../../browser/spec-support/networks';
import type { Api, Row, ServiceOptions } from '../../page/tracker';
import { Colleague } from './colleague';
import { type RealServer, startServer } from './real-server';
import { dataOf } from './server-data';
import { BACKENDS, openOn } from './tracker-tab';

export type Scene = Awaited<ReturnType<typeof setScene>>;
type Visit = Awaited<ReturnType<typeof openOn>>;

let lastNumber = 100;

/** A project of its own for one spec, which the user has read before the network went down. */
async function setScene(
  server: RealServer,
  { site, tab }: Visit,
  colleague: Colleague,
  options?: ServiceOptions,
) {
  const number = ++lastNumber;
  const name = `Shed ${number}`;
  const id = await colleague.add({ name, notes: 'Pine' });
  const api: JSHandle<Api> = await tab.evaluateHandle(
    (options) => (options ? tracker.projectsWith(options) : tracker.api.projects),
    options,
  );
  site.network = UP;
  await tab.evaluate(() => tracker.discardAll());
  await api.evaluate((api, id) => tracker.settle(api.getById(id)), id);
  site.network = DOWN;
  site.writes.length = 0;

  const shown = () =>
    api.evaluate((api, id) => api.entities().find((row) => (row.id ?? row.ID) === id), id);
  return {
    server,
    site,
    tab,
    colleague,
    api,
    id,
    name,
    number,
    shown,
    add: async (draft: Row) => {
      const row = await api.evaluate((api, draft) => tracker.settle(api.add(draft)), draft);
      return (row.id ?? row.ID)!;
    },
    update: async (changes: Row) =>
      api.evaluate((api, row) => tracker.settle(api.update(row)), {
        ...(await shown()),
        ...changes,
      }),
    patch: (id: EntityId, changes: Row) =>
      api.evaluate((api, { id, changes }) => tracker.settle(api.patch(id, changes)), {
        id,
        changes,
      }),
    /** The `[name, notes]` of this spec's projects, as the server has them. */
    onServer: async () =>
      (await dataOf(server)).projects.filter(([name]) => String(name).endsWith(` ${number}`)),
  };
}

/** Starts a server and its visitors once, and gives a way to run a spec on each backend. */
export async function shareServer(t: TestContext, name: RealServer['name']) {
  const server = await startServer(t, name);
  const colleague = await Colleague.arrive(t, server);
  const visits = await Promise.all(
    BACKENDS.map((backend) => openOn(t, server, { backend, readBack: '' })),
  );
  return async (title: string, spec: (scene: Scene) => Promise<void>, options?: ServiceOptions) => {
    for (const [index, visit] of visits.entries()) {
      await t.test(`${title}, on ${BACKENDS[index]}`, async () =>
        spec(await setScene(server, visit, colleague, options)),
      );
    }
  };
}
