import assert from 'node:assert/strict';
import type { TestContext } from 'node:test';
import type { HarnessOptions } from '../../harness/harness';
import { READ_CASES, type ReadCase } from './read-cases';
import { type OpenTrials, type RunTrial, startTrials } from './trial-server';
import { UNCHANGED, type WriteCase } from './write-case';
import { WRITE_CASES } from './write-cases';

/** What the outbox does about each meaning, given six chances to send. */
const IN_THE_OUTBOX = {
  done: { first: 'done', last: 'done', attempts: 1 },
  unknown: { first: 'failed', last: 'failed', attempts: 1 },
  refused: { first: 'failed', last: 'failed', attempts: 1 },
  'sign-in': { first: 'paused', last: 'failed', attempts: 3 },
  unsure: { first: 'waiting', last: 'failed', attempts: 5 },
  // How often these are tried depends on the backoff's clock.
  unauthorized: { first: 'paused', last: 'paused' },
  outage: { first: 'waiting', last: 'waiting' },
};

/** Runs every case on XHR and fetch, in the browser that `open` opens at a URL. */
export async function checkAnswers(
  t: TestContext,
  engine: 'Chromium' | 'Firefox' | 'WebKit',
  open: OpenTrials,
  optionsOf: (title: string) => HarnessOptions = () => ({}),
) {
  const run = await startTrials(t, open);
  const writes = WRITE_CASES.map((write) =>
    engine === 'Firefox' ? { ...write, means: write.inFirefox ?? write.means } : write,
  );
  for (const backend of ['xhr', 'fetch']) {
    const check = (title: string, spec: (options: HarnessOptions) => Promise<void>) =>
      t.test(title, () => spec({ backend, ...optionsOf(title) }));

    for (const write of writes.filter(({ only = backend }) => only === backend)) {
      const name = `${write.call} on ${backend}: ${write.name} means ${write.means}`;
      await check(name, (options) => checkQueued(run, options, write));
      await check(`${name}, without the outbox`, (options) => checkDirect(run, options, write));
    }
    for (const read of READ_CASES) {
      await check(`${read.call} on ${backend}: ${read.name}`, (options) =>
        checkRead(run, options, read),
      );
    }
  }
}

async function checkQueued(run: RunTrial, options: HarnessOptions, write: WriteCase) {
  const outcome = await run({ ...options, call: write.call }, write);

  const cached = write.cachedOnceFailed ?? write.cached ?? UNCHANGED;
  const expected = { ...IN_THE_OUTBOX[write.means], cached };
  assert.deepEqual(outcome, { ...outcome, ...expected });
  if (write.landsOn) assertNamesBoth(outcome.error, write.landsOn);
  if (write.landsOn && write.means === 'sign-in') assertNamesBoth(outcome.reported, write.landsOn);
}

async function checkDirect(run: RunTrial, options: HarnessOptions, write: WriteCase) {
  const outcome = await run({ ...options, call: write.call, outbox: 'off' }, write);

  const first = write.means === 'done' ? 'done' : 'error';
  // An interceptor renews the token after a 401, and tries once more.
  const attempts = write.means === 'unauthorized' && options.apiOrigin ? 2 : 1;
  assert.deepEqual(outcome, { ...outcome, first, attempts, cached: write.cached ?? UNCHANGED });
}

async function checkRead(run: RunTrial, options: HarnessOptions, read: ReadCase) {
  const { cached, error, reported } = await run(
    { ...options, call: read.call, outbox: 'off' },
    read,
  );

  assert.deepEqual(cached, read.cached);
  if (!read.error) return;
  assert.match(error, read.error);
  assert.match(reported, read.error);
}

function assertNamesBoth(message: string, landsOn: string) {
  const paths = [...message.matchAll(/(?:http:\/\/[\d.:]+)?(\/[\w/]+)/g)].map(([, path]) => path);
  const namesOwn = paths.some((path) => path !== landsOn && /^\/api\/widgets(\/7)?$/.test(path));
  assert.ok(namesOwn && paths.includes(landsOn), `Does not name both URLs: ${message}`);
}
