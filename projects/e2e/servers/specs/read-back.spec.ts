import assert from 'node:assert/strict';
import { it } from 'node:test';
import { json, reply } from '../../browser/answers/replies';
import { eventually } from '../../browser/spec-support/eventually';
import { DOWN, UP } from '../../browser/spec-support/networks';
import type { Row } from '../page/tracker';
import { type Scene, shareServer } from './spec-support/scene';
import { isWrite, loseFirstAnswer } from './spec-support/tracker-site';
import { deliver, failed, flushOften, queue } from './spec-support/tracker-tab';

async function keepsBothFields({ site, tab, colleague, id, number, update, onServer }: Scene) {
  await update({ name: `Hut ${number}` });
  await colleague.patch(id, { notes: 'Theirs' });

  site.network = UP;
  await deliver(tab);

  assert.deepEqual(await onServer(), [[`Hut ${number}`, 'Theirs']]);
}

async function namesTheConflict(scene: Scene) {
  const { site, tab, colleague, id, name, number, update, onServer, shown } = scene;
  const [mine, theirs] = [`Hut ${number}`, `Lodge ${number}`];
  await update({ name: mine });
  await colleague.patch(id, { name: theirs, notes: 'Theirs' });

  site.network = UP;
  await flushOften(tab);

  const [{ reason, conflicts }] = await failed(tab);
  assert.deepEqual([reason, conflicts], ['conflict', [{ field: 'name', was: name, mine, theirs }]]);
  assert.deepEqual([site.writes, (await shown())?.name], [[], theirs]);

  await tab.evaluate(() => tracker.outbox.retry(tracker.outbox.failed()[0].id, { force: true }));
  await deliver(tab);
  assert.deepEqual(await onServer(), [[mine, 'Theirs']]);
}

async function failsOnDeletedRow({ site, tab, colleague, id, patch, onServer }: Scene) {
  await patch(id, { notes: 'Mine' });
  await colleague.remove(id);

  const affectsNothing = json(200, { affected: 0 });
  site.network = (request, ...rest) =>
    (isWrite(request.method) ? affectsNothing : UP)(request, ...rest);
  await flushOften(tab);

  const reasons = (await failed(tab)).map(({ reason, status }) => [reason, status]);
  assert.deepEqual([reasons, await onServer()], [[['conflict', 404]], []]);
}

async function keepsUnseenText({ site, tab, api, colleague, number, onServer }: Scene) {
  const name = `Barn ${number}`;
  const id = await colleague.add({ name, notes: 'Oak' });
  site.network = UP;
  await api.evaluate((api) => tracker.settle(api.getAll()));
  site.network = DOWN;
  await api.evaluate((api, row) => tracker.settle(api.update(row)), { id, name, notes: '' });

  site.network = UP;
  await flushOften(tab);

  const conflicts = (await failed(tab)).flatMap(({ conflicts = [] }) => conflicts);
  assert.deepEqual(
    conflicts.map(({ field, mine, theirs }) => [field, mine, theirs]),
    [['notes', '', 'Oak']],
  );
  assert.deepEqual((await onServer())[0], [name, 'Oak']);
}

async function keepsBothAfterOwnEdit(scene: Scene) {
  await scene.update({ notes: 'Oak' });
  scene.site.network = UP;
  await deliver(scene.tab);
  scene.site.network = DOWN;

  await keepsBothFields(scene);
}

async function settlesLostEdit({ server, site, tab, number, update, onServer }: Scene) {
  await update({ name: `Hut ${number}` });
  await update({ notes: 'Oak' });

  const lost = loseFirstAnswer(site, server, reply(504));
  await deliver(tab);

  assert.equal(lost(), true);
  assert.deepEqual(await onServer(), [[`Hut ${number}`, 'Oak']]);
  assert.equal(site.writes.length, 1, 'Only the second edit is left to send.');
}

async function createsOnce(scene: Scene, ownId: Row) {
  const { server, site, tab, api, name, number, add, patch, onServer } = scene;
  const fence = `Fence ${number}`;
  await patch(await add({ ...ownId, name: fence, notes: '' }), { notes: 'Oak' });

  const lost = loseFirstAnswer(site, server, DOWN);
  await deliver(tab);

  assert.equal(lost(), true);
  assert.deepEqual(await onServer(), [
    [fence, 'Oak'],
    [name, 'Pine'],
  ]);
  const cached = await api.evaluate((api) => api.entities().map(({ name }) => name));
  assert.equal(cached.filter((name) => name === fence).length, 1);
}

async function foldsAutosaves({ site, tab, api, id, name, onServer }: Scene) {
  const text = 'x'.repeat(50_000);
  await api.evaluate(
    async (api, { id, text }) => {
      const deadline = Date.now() + 40_000;
      for (let save = 1; save <= 120; save++) {
        await tracker.settle(api.patch(id, { notes: text + save }));
        // A person types for a while between saves, which is time enough to fold.
        while (tracker.outbox.pending().length > 10 && Date.now() < deadline) {
          await new Promise((resolve) => setTimeout(resolve, 5));
        }
      }
    },
    { id, text },
  );

  await eventually(async () => (await queue(tab)).pending <= 3, true);

  site.network = UP;
  await deliver(tab);

  assert.deepEqual(await onServer(), [[name, `${text}120`]]);
  assert.ok(site.writes.length <= 3, site.writes.join('\n'));
}

/** Where the projects are, for a service with other options than the recipe's. */
const PLACES = {
  django: { url: '/api/projects/', itemUrl: '/api/projects/{id}/' },
  rails: { url: '/projects', headers: { Accept: 'application/json' }, versionKey: 'lock_version' },
  fastapi: { url: '/api/projects' },
  'json-server': { url: '/api/projects' },
};

for (const name of ['django', 'rails', 'fastapi', 'json-server'] as const) {
  it(`Reading back from ${name}`, async (t) => {
    const check = await shareServer(t, name);
    const place = PLACES[name];

    await check("keeps a colleague's change to another field", keepsBothFields);
    await check('names the field that both changed, and force wins only there', namesTheConflict);
    await check('fails a patch of a deleted row, which a 200 would hide', failsOnDeletedRow);
    await check('settles an edit that was made but got 504', settlesLostEdit);
    await check('makes a create once by its clientKey', (scene) => createsOnce(scene, {}));
    await check(
      'makes a create once by its own id',
      (scene) => createsOnce(scene, { id: scene.number * 1000 }),
      place,
    );
    await check('folds 120 autosaves of 50 kB', foldsAutosaves, { ...place, coalesce: true });

    if (name === 'django') {
      // Django gives a strong ETag to a GET only.
      const conditional = { ...place, conditional: true };
      await check(
        'keeps both after a PUT that brought no ETag',
        keepsBothAfterOwnEdit,
        conditional,
      );
    }
    if (name === 'fastapi') {
      const summaries = { url: '/api/summaries', itemUrl: '/api/projects/{id}', mergeLists: true };
      await check('keeps the text that a summary left out', keepsUnseenText, summaries);
    }
  });
}

for (const name of ['odata', 'json-api'] as const) {
  it(`Reading back from ${name}`, async (t) => {
    const check = await shareServer(t, name);

    await check('makes a create once by its clientKey', (scene) => createsOnce(scene, {}));
  });
}
