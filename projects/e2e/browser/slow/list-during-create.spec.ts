import assert from 'node:assert/strict';
import { it } from 'node:test';
import { SAMPLE_WIDGETS } from '../../../demo/server/sample-widgets';
import { eventually } from '../spec-support/eventually';
import { add, BOLT, drained, load, shown, WITH_BOLT } from '../spec-support/harness-tab';
import { withholdAnswer } from '../spec-support/networks';
import { startOrdinaryApp } from '../spec-support/other-origin';

const NAMES = WITH_BOLT.map(({ name }) => name);

for (const backend of ['xhr', 'fetch']) {
  it(`A list that comes before a create's answer shows the row once, on ${backend}`, async (t) => {
    const { site, tab } = await startOrdinaryApp(t, backend, 'body');
    const list = await tab.evaluateHandle(() =>
      lib.listResource(app.api, { injector: app.ref.injector }),
    );
    const listed = () => list.evaluate((list) => [list.status(), list.value()?.length]);
    await eventually(listed, ['resolved', SAMPLE_WIDGETS.length]);
    const { network, withheld, release } = withholdAnswer(({ method }) => method === 'POST');
    site.network = network;

    const created = add(tab, BOLT);
    await eventually(() => Boolean(withheld()), true);
    const read = await load(tab);
    await list.evaluate((list) => list.reload());

    await eventually(listed, ['resolved', NAMES.length]);
    for (const widgets of [read, await shown(tab)]) {
      assert.deepEqual(
        widgets.map(({ name }) => name),
        NAMES,
      );
    }
    release();
    await created;
    await drained(tab);
    assert.deepEqual(await shown(tab), WITH_BOLT);
    await eventually(() => list.evaluate((list) => list.value()), WITH_BOLT);
  });
}
