import { Browser, Tab } from './browser';
import { ModelServer, numberOf } from './model-server';

/** One call that a simulated person made. */
export interface Op {
  readonly number: number;
  readonly tab: Tab;
  readonly kind: string;
  /** The calls that were pending in its tab when it was made. */
  readonly seen: readonly number[];
  /** The create of the entity that it changes or refers to. */
  readonly target?: number;
  /** Its id in the outbox, if it was queued. */
  id?: string;
  outcome?: 'acknowledged' | 'refused' | 'error';
  retry?: boolean;
  discard?: boolean;
}

/** The promises that a finished history has broken. */
export function violations(ops: readonly Op[], server: ModelServer, browser: Browser) {
  const found = [...server.complaints];
  const order = server.applied.map(({ body }) => body?.op);
  const failed = browser.tabs[0].outbox.failed().map(({ id }) => id);
  // Each create makes the next id.
  const births = server.applied
    .filter(({ method }) => method === 'POST')
    .map(({ body }) => body?.op);
  const idOf = (born?: number) => births.indexOf(born) + 1;

  for (const op of ops) {
    const { number, kind, target, outcome } = op;
    const complain = (problem: string) => found.push(`${kind} ${number} ${problem}`);
    const place = order.indexOf(number);
    const arrived =
      kind === 'remove' ? idOf(target) && !server.items.has(`${idOf(target)}`) : place >= 0;
    // Nothing tells of a new id once the write whose answer would have is given up.
    const isUnheardOf = (other: Op) =>
      other.target === target &&
      order.includes(other.number) &&
      (other.discard || other.outcome === 'error');
    const lostItsId = server.hasSlugs && kind === 'remove' && ops.some(isUnheardOf);
    const owed = outcome === 'acknowledged' && !op.discard && !lostItsId;
    if (owed && !arrived && !failed.includes(op.id as string)) complain('was lost');
    if (place < 0) continue;
    if (order.lastIndexOf(number) !== place) complain('was applied twice');
    if (outcome === 'refused') complain('was applied though its caller got a quota error');

    const { url, body } = server.applied[place];
    const used = numberOf(kind === 'child' ? body?.parent : url.split('/').pop());
    if (kind !== 'add' && used !== idOf(target)) complain('went to the wrong entity');
    // A write that failed and was retried has lost its place. One sent directly never had one.
    const earlier = ops.filter(
      (other) =>
        other.number < number &&
        other.id &&
        !other.retry &&
        (other.tab === op.tab || op.seen.includes(other.number)),
    );
    if (earlier.some((other) => order.indexOf(other.number) > place))
      complain('overtook an earlier write');
  }

  const views = browser.tabs.map(({ api, outbox }) =>
    JSON.stringify([api.entities(), outbox.failed().map(({ id }) => id)]),
  );
  if (new Set(views).size > 1) found.push(`the tabs differ: ${views.join('\n')}`);
  // The server answers reads by now, and each pause was ended, so every write is done or failed.
  if (browser.tabs.some(({ outbox }) => outbox.pending().length)) found.push('the queue is stuck');
  const isExpected = ({ code, message }) =>
    code === 'quota' || /redirected to .*\/login/.test(message);
  return [...found, ...browser.faults.filter((fault) => !isExpected(fault)).map(String)];
}
