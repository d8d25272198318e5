import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { Page } from 'playwright-core';
import { eventually } from './spec-support/eventually';
import { openHarness, reload } from './spec-support/harness-tab';
import { newProfile } from './spec-support/profile';
import { Site } from './spec-support/server';

const EACH = 500;

// The signal, not getAll(): a tab that only watches must follow without reading storage itself.
const ids = (tab: Page) => tab.evaluate(() => app.store.entities().map(({ id }) => id));
const idsFrom = (first: number) => Array.from({ length: EACH }, (_, index) => first + index);

describe('The records layout in real tabs', () => {
  it('keeps all that two tabs add at full speed, in one order for every tab and after a reload', async (t) => {
    const site = await Site.start(t, 'harness');
    const profile = await newProfile(t);
    const tabs = await Promise.all([1, 2, 3].map(() => openHarness(profile, site)));
    const watcher = tabs[2];
    const announced = await watcher.evaluateHandle(() => {
      const added: number[] = [];
      app.store.changes$.subscribe((change) => added.push(...change.added.map(({ id }) => id)));
      return added;
    });

    const startAt = Date.now() + 300;
    await Promise.all(
      [idsFrom(0), idsFrom(EACH)].map((ids, index) =>
        tabs[index].evaluate(
          ({ ids, startAt }) => {
            // Spinning starts both together, and keeps each from hearing of the other's writes.
            while (Date.now() < startAt);
            for (const id of ids)
              app.store.add({ id, name: `Widget ${id}`, bin: 'A', quantity: 1 });
          },
          { ids, startAt },
        ),
      ),
    );

    await eventually(() => announced.evaluate((added) => added.length), 2 * EACH);
    const order = await ids(watcher);
    assert.deepEqual(
      order.filter((id) => id < EACH),
      idsFrom(0),
    );
    assert.deepEqual(
      order.filter((id) => id >= EACH),
      idsFrom(EACH),
    );
    for (const tab of tabs) await eventually(() => ids(tab), order);

    await Promise.all(tabs.map(reload));
    for (const tab of tabs) assert.deepEqual(await ids(tab), order);
  });
});
