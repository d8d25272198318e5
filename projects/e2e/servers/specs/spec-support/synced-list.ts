import assert from 'node:assert/strict';
import type { JSHandle, Page } from 'playwright-core';
import { eventually } from '../../../browser/spec-support/eventually';
import { UP } from '../../../browser/spec-support/networks';
import type { Feed, WatchedSync } from '../../page/watched-sync';
import type { TrackerSite } from './tracker-site';

/** A `syncedResource` of the projects in a tab. A row reads as its name, then its notes. */
export class SyncedList {
  private constructor(private readonly sync: JSHandle<WatchedSync>) {}

  static async open(tab: Page, feed: Feed, options = {}): Promise<SyncedList> {
    const open = (args: { feed: Feed; options: object }) => tracker.sync(args.feed, args.options);
    return new SyncedList(await tab.evaluateHandle(open, { feed, options }));
  }

  /** The rows, once no pass is running. */
  async settled(): Promise<string[]> {
    const state = () => this.sync.evaluate(({ list }) => [list.status(), `${list.error() ?? ''}`]);
    await eventually(state, ['resolved', '']);
    assert.deepEqual(await this.sync.evaluate(({ reported }) => reported), []);
    return this.#rows();
  }

  async shows(expected: string[]): Promise<void> {
    await this.settled();
    await eventually(() => this.#rows(), expected);
  }

  /** The names that pages have brought since this was last asked, sorted. */
  async brought(): Promise<string[]> {
    const names = await this.sync.evaluate(({ brought }) => brought.splice(0));
    return [...new Set(names)].sort();
  }

  async reload(): Promise<void> {
    await this.sync.evaluate(({ list }) => list.reload());
  }

  #rows(): Promise<string[]> {
    return this.sync.evaluate(({ list }) =>
      (list.value() ?? []).map(({ name, notes }) => `${name} ${notes}`.trim()),
    );
  }
}

/** Holds the request for the next pass's second page until `work` is done. */
export function duringPass(site: TrackerSite, work: () => Promise<unknown>): void {
  let reads = 0;
  site.network = (request, _response, next) => {
    if (request.method !== 'GET' || request.path === '/favicon.ico' || ++reads < 2) return next();
    site.network = UP;
    work().then(() => next(), next);
  };
}
