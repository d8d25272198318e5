import type { Observable } from 'rxjs';
import type { Harness, HarnessOptions } from './harness';
import { startApp } from './start-app';

/** One call, in a new application whose cache holds the widgets 7 and 8. */
export interface Trial extends HarnessOptions {
  readonly call: keyof typeof CALLS;
}

export interface Outcome {
  /** What became of the call at its first attempt. */
  readonly first: State;
  /** The same after five more chances to send it. */
  readonly last: State;
  /** The caller's error, the write's `lastError`, or that of `status()`. */
  readonly error: string;
  /** What `errors$` gave. */
  readonly reported: string;
  /** Each cached widget, as `'7 Nut'`. */
  readonly cached: string[];
}

export type State = 'done' | 'error' | 'waiting' | 'paused' | 'failed';

const widget = (id: number, name: string) => ({ id, name, bin: 'A', quantity: 1 });

const CALLS = {
  add: ({ api }) => api.add({ name: 'Bolt', bin: 'A', quantity: 1 }),
  update: ({ api }) => api.update(widget(7, 'Bolt')),
  patch: ({ api }) => api.patch(7, { name: 'Bolt' }),
  remove: ({ api }) => api.remove(7),
  getAll: ({ api }) => api.getAll(),
  getById: ({ api }) => api.getById(7),
} satisfies Record<string, (app: Harness) => Observable<unknown>>;

/** Asks the server for trials and reports on each, so that a browser needs no driver. */
export async function takeTrials(): Promise<never> {
  let report: object = {};
  for (;;) {
    const headers = { 'Content-Type': 'application/json' };
    const next = await fetch('/trials', { method: 'POST', headers, body: JSON.stringify(report) });
    report = await run(await next.json()).then(
      (outcome) => ({ outcome }),
      (error) => ({ fault: `${error}` }),
    );
  }
}

async function run(trial: Trial): Promise<Outcome> {
  localStorage.clear();
  const app = await startApp(trial);
  try {
    app.store.setAll([widget(7, 'Nut'), widget(8, 'Pin')]);
    const call: Observable<unknown> = CALLS[trial.call](app);
    const ending = await (trial.outbox === 'off' ? callDirectly : queueAndSend)(app, call);
    await pause();
    const cached = app.store.getAll().map(({ id, name }) => `${id} ${name}`);
    return { ...ending, cached: cached.sort(), reported: app.reported.join('\n') };
  } finally {
    app.ref.destroy();
  }
}

async function callDirectly(app: Harness, call: Observable<unknown>) {
  try {
    await app.settle(call);
    return { first: 'done', last: 'done', error: messageOf(app.api.status().error) } as const;
  } catch (error) {
    return { first: 'error', last: 'error', error: messageOf(error) } as const;
  }
}

async function queueAndSend(app: Harness, call: Observable<unknown>) {
  const { connectivity, outbox } = app;
  connectivity.workOffline(true);
  await app.settle(call);
  connectivity.workOffline(false);

  const deadline = Date.now() + 20_000;
  while (outbox.pending()[0]?.lastError === null && !outbox.paused()) {
    if (Date.now() > deadline) throw new Error('The write was never attempted.');
    await pause();
  }
  const first = stateOf(app);
  const error = [...outbox.pending(), ...outbox.failed()][0]?.lastError ?? '';
  for (let chance = 0; chance < 5; chance++) await outbox.flush();
  return { first, last: stateOf(app), error };
}

function stateOf({ outbox }: Harness): State {
  if (outbox.failed().length) return 'failed';
  if (!outbox.pending().length) return 'done';
  return outbox.paused() ? 'paused' : 'waiting';
}

const messageOf = (error: unknown): string => Object(error).message ?? '';

const pause = () => new Promise((resolve) => setTimeout(resolve, 2));
