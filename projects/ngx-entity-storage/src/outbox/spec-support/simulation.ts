import { isQuotaExceededError } from 'ngx-entity-storage';
import { Observable } from 'rxjs';
import { toResponse } from '../../http/spec-support/replies';
import { pass, settle } from '../../http/spec-support/widget-app';
import { Browser, Exchange, Tab } from './browser';
import { Chance } from './chance';
import { disguises, mishaps } from './mishaps';
import { ModelServer } from './model-server';
import { Op, violations } from './violations';

const STEPS = 120;

/** One seeded history of writes and mishaps. It gives the promises that were broken. */
export async function simulate(seed: number) {
  const simulation = new Simulation(seed);
  try {
    // This is not the first visit, so the marker that tells a crash from a wipe is on disk.
    await simulation.browser.catchUp();
    simulation.browser.storage.writeToDisk();
    for (let step = 0; step < STEPS; step++) await simulation.step();
    return await simulation.finish();
  } finally {
    simulation.browser.close();
  }
}

class Simulation {
  readonly browser: Browser;
  readonly #server: ModelServer;
  readonly #ops: Op[] = [];
  readonly #chance: Chance;
  readonly #hasSlugs: boolean;
  /** Some writes never get a status, as behind a proxy whose 413 has no CORS headers. */
  readonly #hasSilentWrites: boolean;
  #wasFull = false;

  constructor(seed: number) {
    this.#chance = new Chance(seed, STEPS * 16);
    this.#hasSlugs = seed % 5 === 1;
    this.#hasSilentWrites = seed % 5 === 2;
    this.browser = new Browser(seed % 2 === 0);
    // A server that ignores the key sees no write twice, as long as none of its answers is lost.
    this.#server = new ModelServer(seed % 4 < 2, this.#hasSlugs);
    this.browser.onRequest = ({ request }) => {
      this.#server.inspect(request);
      if (request.method !== 'GET' && this.#writesInFlight().some(() => !this.#wasFull)) {
        this.#server.complaints.push('two writes were in flight at once');
      }
    };
    for (let count = 0; count < 3; count++) this.browser.open();
  }

  async step() {
    const tab = this.#chance.pick(this.browser.tabs);
    const exchange = this.#chance.pick([...this.browser.exchanges]);
    const actions: [weight: number, () => unknown][] = [
      [22, () => this.#write(tab)],
      [30, () => exchange && this.#answer(exchange)],
      [22, () => tab.view.catchUp(1 + this.#chance.below(12))],
      [10, () => this.#wait(this.#chance.pick([200, 1000, 6000, 20_000]))],
      [3, () => tab.window.dispatchEvent(new Event(this.#chance.pick(['online', 'focus'])))],
      [3, () => void tab.outbox.flush()],
      [3, () => tab.api.getAll().subscribe({ error: () => undefined })],
      [3, () => this.#resolveFailure(tab)],
      [2, () => this.#kill(tab)],
      [1, () => this.#crash()],
      [2, () => this.browser.storage.writeToDisk()],
      // A write that is sent directly leaves no note of a new id, for another tab's stale calls.
      [1, () => (this.#wasFull = this.browser.storage.full = !this.#hasSlugs)],
      [6, () => (this.browser.storage.full = false)],
    ];
    this.#chance.pickWeighted(actions)();
    await (this.#waiting ?? settle());
    this.#waiting = undefined;
  }

  /** Ends the mishaps, lets the queue drain, and checks the outcome. */
  async finish() {
    const { browser } = this;
    browser.storage.full = false;
    // A pause waits for the application. Everything else has to get going by itself.
    for (let quiet = 0, round = 0; quiet < 2 && round < 500; round++) {
      await browser.catchUp();
      const busy =
        browser.exchanges.size || browser.tabs.some((tab) => tab.outbox.pending().length);
      quiet = busy ? 0 : quiet + 1;
      for (const tab of browser.tabs) if (tab.outbox.paused() && tab.api) void tab.outbox.flush();
      if (!browser.exchanges.size) await this.#elapse(6000);
      for (const exchange of [...browser.exchanges]) this.#answerPlainly(exchange);
    }
    for (const tab of browser.tabs) tab.api.entities();
    await this.#elapse(6000);
    browser.open().api.entities();
    await browser.catchUp();
    // A tab that had no room shows answers from its own memory, until it reads again.
    if (this.#wasFull) {
      for (const tab of browser.tabs) {
        tab.api.getAll().subscribe();
        for (const exchange of [...browser.exchanges])
          exchange.end(this.#server.handle(exchange.request));
        await browser.catchUp();
      }
    }
    return violations(this.#ops, this.#server, browser);
  }

  #waiting?: Promise<void>;

  #wait(milliseconds: number) {
    this.#waiting = this.#elapse(milliseconds);
  }

  /** Time passes a second at a time, so that a living tab can renew its lease. */
  async #elapse(milliseconds: number) {
    for (let left = milliseconds; left > 0; left -= 1000) await pass(Math.min(left, 1000));
  }

  #write(tab: Tab) {
    const number = this.#ops.length;
    const target = this.#chance.pick(tab.api.entities());
    const kind = target
      ? this.#chance.pick(['add', 'child', 'patch', 'patch', 'update', 'remove'])
      : 'add';
    const seen = tab.outbox.pending().map(({ body }) => Object(body).op);
    const op: Op = { number, tab, kind, seen, target: target?.born };
    this.#ops.push(op);
    const calls = {
      add: () => tab.api.add({ op: number, born: number }),
      child: () => tab.api.add({ op: number, born: number, parent: target.id }),
      patch: () => tab.api.patch(target.id, { op: number }),
      update: () => tab.api.update({ ...target, op: number }),
      remove: () => tab.api.remove(target.id),
    };
    const before = tab.outbox.pending().map(({ id }) => id);
    (calls[kind as 'add']() as Observable<unknown>).subscribe({
      next: () => (op.outcome = 'acknowledged'),
      error: (error) => (op.outcome = isQuotaExceededError(error) ? 'refused' : 'error'),
    });
    op.id = tab.outbox.pending().find(({ id }) => !before.includes(id))?.id;
  }

  #isSilent({ request }: Exchange) {
    return this.#hasSilentWrites && Number(request.body?.op) % 7 === 3;
  }

  #answerPlainly(exchange: Exchange) {
    const { request, end } = exchange;
    end(
      this.#isSilent(exchange)
        ? toResponse('xhr', request.url, { status: 0 })
        : this.#server.handle(request),
    );
  }

  #answer(exchange: Exchange) {
    const { request, end } = exchange;
    if (this.#isSilent(exchange)) return this.#answerPlainly(exchange);
    const backend = this.#chance.pick(['xhr', 'fetch'] as const);
    const fate = this.#chance.pick([
      'plain',
      'plain',
      'plain',
      'disguised',
      'mishap',
      'mishap',
      'lost',
    ]);
    if (fate === 'mishap')
      return end(toResponse(backend, request.url, this.#chance.pick(mishaps(request))));
    if (fate === 'lost') {
      if (this.#server.honoursKey) this.#server.handle(request);
      return end(toResponse(backend, request.url, { status: 0 }));
    }

    const answer = this.#server.handle(request);
    // No disguise tells of a slug.
    if (fate === 'plain' || request.method === 'GET' || !answer.ok || this.#hasSlugs)
      return end(answer);
    const { id } = Object(Object(answer).body);
    end(toResponse(backend, request.url, this.#chance.pick(disguises(request, id))));
  }

  #resolveFailure(tab: Tab) {
    const write = this.#chance.pick(tab.outbox.failed());
    const op = write && this.#ops.find(({ id }) => id === write.id);
    if (!op || this.browser.storage.full) return;
    const command = this.#chance.pick(['retry', 'discard'] as const);
    op[command] = true;
    tab.outbox[command](write.id);
  }

  #kill(tab: Tab) {
    this.#maybeDeliver(this.#writesInFlight().filter((exchange) => exchange.tab === tab));
    tab.kill();
    this.browser.open();
  }

  #crash() {
    this.#maybeDeliver(this.#writesInFlight());
    this.browser.crash();
    for (let count = 0; count < 3; count++) this.browser.open();
  }

  /** A request may still arrive when its tab is gone. */
  #maybeDeliver(exchanges: Exchange[]) {
    for (const { request } of exchanges.filter((exchange) => !this.#isSilent(exchange))) {
      if (this.#server.honoursKey && this.#chance.below(2)) this.#server.handle(request);
    }
  }

  #writesInFlight() {
    return [...this.browser.exchanges].filter(({ request }) => request.method !== 'GET');
  }
}
