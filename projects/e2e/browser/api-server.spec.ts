import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { createApi } from '../../demo/server/api';
import { listen, send } from './spec-support/server';

const NUT = { id: 1, name: 'Nut', bin: 'A-01', quantity: 1 };
const KEY = { 'Idempotency-Key': '"one"' };

const start = async (t: TestContext) => `${await listen(t, createApi([NUT]))}/api/widgets`;
const read = async (url: string) => (await fetch(url)).json();
const etagOf = (response: Response) => response.headers.get('ETag') ?? 'none';

describe("The demo's server", () => {
  it('carries a write out once, and gives a resend the same answer', async (t) => {
    const url = await start(t);
    const first = await send(url, 'POST', { name: 'Bolt' }, KEY);
    const again = await send(url, 'POST', { name: 'Bolt' }, KEY);

    assert.deepEqual(
      [again.status, etagOf(again), await again.json()],
      [201, etagOf(first), await first.json()],
    );
    assert.deepEqual(await read(url), [NUT, { id: 2, name: 'Bolt' }]);
  });

  it('answers 409 while the first request with a key is in progress', async (t) => {
    const url = await start(t);
    const slowPost = () => send(`${url}?_delay=1000`, 'POST', { name: 'Bolt' }, KEY);
    const answers = await Promise.all([slowPost(), slowPost()]);

    assert.deepEqual(answers.map(({ status }) => status).sort(), [201, 409]);
    assert.equal((await slowPost()).status, 201);
    assert.equal((await read(url)).length, 2);
  });

  it('refuses a key without quotes, and a key used for another request', async (t) => {
    const url = await start(t);
    await send(url, 'POST', { name: 'Bolt' }, KEY);

    assert.equal((await send(url, 'POST', {}, { 'Idempotency-Key': 'two' })).status, 400);
    assert.equal((await send(url, 'POST', { name: 'Screw' }, KEY)).status, 422);
    assert.equal((await read(url)).length, 2);
  });

  it('sends strong ETags, and answers 412 to a stale or weak one', async (t) => {
    const url = `${await start(t)}/1`;
    const before = etagOf(await fetch(url));
    const after = etagOf(await send(url, 'PATCH', { quantity: 2 }, { 'If-Match': before }));

    assert.match(after, /^".+"$/);
    assert.equal(etagOf(await fetch(url)), after);
    for (const tag of [before, `W/${after}`]) {
      assert.equal((await send(url, 'DELETE', undefined, { 'If-Match': tag })).status, 412);
    }
    assert.deepEqual(await read(url), { ...NUT, quantity: 2 });
  });

  it('accepts only one of two simultaneous writes to the same version', async (t) => {
    const url = `${await start(t)}/1`;
    const headers = { 'If-Match': etagOf(await fetch(url)) };
    const answers = await Promise.all(
      [2, 3].map((quantity) => send(`${url}?_delay=100`, 'PATCH', { quantity }, headers)),
    );

    assert.deepEqual(answers.map(({ status }) => status).sort(), [200, 412]);
  });

  it('does not take a resend for a conflict with its own first try', async (t) => {
    const url = `${await start(t)}/1`;
    const headers = { ...KEY, 'If-Match': etagOf(await fetch(url)) };
    await send(url, 'PATCH', { quantity: 2 }, headers);

    assert.equal((await send(url, 'PATCH', { quantity: 2 }, headers)).status, 200);
  });
});
