import jsonServer from 'json-server';
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { eventually } from '../../browser/spec-support/eventually';
import { DOWN, UP } from '../../browser/spec-support/networks';
import { TrackerSite } from './spec-support/tracker-site';
import { BACKENDS, deliver, failed, flush, openTracker, reload } from './spec-support/tracker-tab';

const RECIPES = 'projects/e2e/servers/recipes';

describe('docs/your-server.md', () => {
  for (const file of readdirSync(RECIPES)) {
    it(`shows ${file} as it is tested, or links to it`, () => {
      const page = readFileSync('docs/your-server.md', 'utf8');
      const source = readFileSync(`${RECIPES}/${file}`, 'utf8');
      const code = source.replace(/^import [^;]+;\n+/gm, '');

      assert.ok(page.includes(`\n${code}\`\`\``) || page.includes(`(../${RECIPES}/${file})`), code);
    });
  }
});

/** Refuses every write, with the status 200. */
const refusingApi = () =>
  jsonServer.create().post('/api/notes', (_, response) => {
    response.json({ ok: false, message: 'Too long' });
  });

function stockApi(rows: Record<string, number>[]) {
  return jsonServer
    .create()
    .use(jsonServer.bodyParser)
    .get('/api/stock', (_, response) => void response.json(rows))
    .post('/api/stock', ({ body }, response) => {
      rows.push(body);
      response.status(201).json(body);
    })
    .patch('/api/stock/:key', ({ params, body }, response) => {
      const row = rows.find(({ site, part }) => `${site}_${part}` === params['key']);
      if (row) response.json(Object.assign(row, body));
      else response.sendStatus(404);
    });
}

for (const backend of BACKENDS) {
  describe(`The other recipes, on ${backend}`, () => {
    it('send a write to failed when its 200 holds an error', async (t) => {
      const site = await TrackerSite.start(t, refusingApi());
      const tab = await openTracker(t, site, 'error-inside', { backend });
      site.network = DOWN;
      await tab.evaluate(() =>
        tracker.settle(tracker.undescribed('/api/notes').add({ name: 'A' })),
      );
      await reload(tab);

      site.network = UP;
      await flush(tab);

      await eventually(
        async () => (await failed(tab)).map(({ reason, response }) => ({ reason, response })),
        [{ reason: 'rejected', response: { ok: false, message: 'Too long' } }],
      );
      assert.deepEqual(site.writes, ['POST /api/notes 200']);
    });

    it('read, add and edit rows that have a composite key', async (t) => {
      const rows = [
        { site: 1, part: 7, quantity: 10 },
        { site: 2, part: 7, quantity: 20 },
      ];
      const site = await TrackerSite.start(t, stockApi(rows));
      const tab = await openTracker(t, site, 'plain', { backend });
      await tab.evaluate(() => tracker.settle(tracker.stock.getAll()));
      site.network = DOWN;
      await tab.evaluate(async () => {
        const { stock, settle } = tracker;
        await settle(stock.patch('2_7', { quantity: 21 }));
        await settle(stock.add({ id: '2_8', site: 2, part: 8, quantity: 30 }));
        await settle(stock.patch('2_8', { quantity: 31 }));
      });
      await reload(tab);

      site.network = UP;
      await deliver(tab);

      assert.deepEqual(rows, [
        { site: 1, part: 7, quantity: 10 },
        { site: 2, part: 7, quantity: 21 },
        { site: 2, part: 8, quantity: 31 },
      ]);
      await eventually(
        () => tab.evaluate(() => tracker.stock.entities()),
        rows.map((row) => ({ ...row, id: `${row.site}_${row.part}` })),
      );
    });
  });
}
