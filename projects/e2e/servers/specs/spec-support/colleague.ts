import type { TestContext } from 'node:test';
import type { EntityId } from 'ngx-entity-storage';
import type { Page } from 'playwright-core';
import type { Row } from '../../page/tracker';
import type { RealServer } from './real-server';
import { openOn } from './tracker-tab';

/** Somebody on another machine, whose network is always up. */
export class Colleague {
  private constructor(private readonly tab: Page) {}

  static async arrive(t: TestContext, server: RealServer): Promise<Colleague> {
    const { tab } = await openOn(t, server, { backend: 'fetch', outbox: 'off' });
    return new Colleague(tab);
  }

  /** The id of each project that the server started with, by its name. */
  projectIds(): Promise<Record<string, EntityId>> {
    return this.tab.evaluate(async () => {
      const { api, settle } = tracker;
      for (const page of [1, 2, 3]) await settle(api.projects.getAll({ params: api.page(page) }));
      return Object.fromEntries(api.projects.entities().map((row) => [row.name, row.id ?? row.ID]));
    });
  }

  async add(draft: Row): Promise<EntityId> {
    const row = await this.tab.evaluate(
      (draft) => tracker.settle(tracker.api.projects.add(draft)),
      draft,
    );
    return (row.id ?? row.ID)!;
  }

  async patch(id: EntityId, changes: Row): Promise<void> {
    await this.#read(id);
    await this.tab.evaluate(
      ({ id, changes }) => tracker.settle(tracker.api.projects.patch(id, changes)),
      { id, changes },
    );
  }

  async remove(id: EntityId): Promise<void> {
    await this.#read(id);
    await this.tab.evaluate((id) => tracker.settle(tracker.api.projects.remove(id)), id);
  }

  /** A write needs the row's latest version. */
  #read(id: EntityId): Promise<unknown> {
    return this.tab.evaluate((id) => tracker.settle(tracker.api.projects.getById(id)), id);
  }
}
