import { HttpRequest } from '@angular/common/http';
import { withReadBack } from 'ngx-entity-storage';
import { Observable } from 'rxjs';
import { html, toResponse } from '../../../http/spec-support/replies';
import { API, pass, settle } from '../../../http/spec-support/widget-app';
import { Browser, Exchange, Tab } from '../../spec-support/browser';
import { Chance } from '../../spec-support/chance';
import { RestServer } from '../../spec-support/rest-app';

const STEPS = 120;
const FIELDS = ['a', 'b', 'c'];

/** One value that the user gave a field. Each is unique, and a colleague's start with `their`. */
interface Change {
  readonly value: string;
  readonly ref: string;
  readonly field: string;
  /** What the page showed in that field. */
  readonly saw: string | undefined;
  /** The changes that another tab had made and not yet sent, which may be queued behind it. */
  readonly unseen: readonly Change[];
  isAcknowledged?: boolean;
  isForced?: boolean;
}

/** One seeded history of a user, in two tabs, and a colleague. It gives the broken promises. */
export async function simulateColleague(seed: number) {
  const simulation = new ColleagueSimulation(seed);
  try {
    await simulation.browser.catchUp();
    simulation.browser.storage.writeToDisk();
    for (let step = 0; step < STEPS; step++) await simulation.step();
    return await simulation.finish();
  } finally {
    simulation.browser.close();
  }
}

class ColleagueSimulation {
  readonly browser: Browser;
  readonly #chance: Chance;
  readonly #server: RestServer;
  readonly #changes = new Map<string, Change>();
  /** Every value that the server has ever held. */
  readonly #arrived = new Set<unknown>();
  /** The colleague's values that a read by id has brought. */
  readonly #read = new Set<unknown>();
  readonly #madeRefs = new Set<unknown>();
  readonly #found: string[] = [];
  #count = 0;

  constructor(seed: number) {
    this.#chance = new Chance(seed, STEPS * 16);
    const versionKey = seed % 2 ? 'v' : undefined;
    this.#server = new RestServer([], versionKey);
    const api = { url: API, clientKey: 'ref', versionKey, coalesce: seed % 4 < 2 };
    this.browser = new Browser(seed % 3 > 0, { features: [withReadBack()], api });
    for (let count = 0; count < 2; count++) this.browser.open();
  }

  async step() {
    const tab = this.#chance.pick(this.browser.tabs);
    const exchange = this.#chance.pick([...this.browser.exchanges]);
    await this.#chance.pickWeighted<() => unknown>([
      [16, () => this.#write(tab)],
      [8, () => this.#actAsColleague()],
      [40, () => exchange && this.#answer(exchange)],
      [16, () => tab.view.catchUp(1 + this.#chance.below(20))],
      [6, () => this.#elapse(this.#chance.pick([1000, 6000]))],
      [4, () => void tab.outbox.flush()],
      [3, () => tab.api.getAll().subscribe({ error: () => undefined })],
      [3, () => this.#force(tab)],
      [2, () => this.#end([tab])],
      [1, () => this.#end([...this.browser.tabs], () => this.browser.storage.revertToDisk())],
      [2, () => this.browser.storage.writeToDisk()],
    ])();
    await settle();
  }

  async finish() {
    const { browser } = this;
    const isBusy = () => browser.tabs.some(({ outbox }) => outbox.pending().length > 0);
    await browser.catchUp();
    for (let round = 0; round < 500 && isBusy(); round++) {
      if (browser.exchanges.size === 0) await this.#elapse(6000);
      for (const { request, end } of [...browser.exchanges])
        end(toResponse('xhr', request.url, this.#handle(request)));
      await browser.catchUp();
    }
    if (isBusy()) this.#found.push('the queue is stuck');

    const failed = JSON.stringify(browser.tabs[0].outbox.failed().map(({ body }) => body));
    const changes = [...this.#changes.values()];
    const isKept = ({ value }: Change) => this.#arrived.has(value) || failed.includes(`"${value}"`);
    for (const [index, change] of changes.entries()) {
      // Folding lets the user's own later value take the place of an earlier one.
      const replaces = (later: Change) => later.ref === change.ref && later.field === change.field;
      const isSafe =
        isKept(change) ||
        [...change.unseen, ...changes.slice(index + 1)].filter(replaces).some(isKept);
      if (change.isAcknowledged && !isSafe) this.#found.push(`${change.value} was lost`);
    }
    return [...this.#found, ...browser.faults.map(String)];
  }

  #write({ api }: Tab) {
    const row = Object(this.#chance.pick(api.entities()));
    const kind = row.ref ? this.#chance.pick(['add', 'patch', 'patch', 'update', 'update']) : 'add';
    const field = this.#chance.pick(FIELDS);
    const value = `mine ${++this.#count}`;
    const ref = kind === 'add' ? `ref ${this.#count}` : row.ref;
    const saw = kind === 'add' ? undefined : row[field];
    const isUnseen = (other: Change) =>
      !this.#arrived.has(other.value) && !this.#follows(saw, other.value);
    const change: Change = {
      value,
      ref,
      field,
      saw,
      unseen: [...this.#changes.values()].filter(isUnseen),
    };
    this.#changes.set(value, change);
    const calls = {
      add: () => api.add({ ref, [field]: value } as never),
      patch: () => api.patch(row.id, { [field]: value }),
      update: () => api.update({ ...row, [field]: value }),
    };
    const call: Observable<unknown> = calls[kind as 'add']();
    call.subscribe({ next: () => (change.isAcknowledged = true), error: () => undefined });
  }

  #actAsColleague() {
    const { rows } = this.#server;
    const row = this.#chance.pick(rows);
    const isBeingCreated = ({ outbox }: Tab) =>
      JSON.stringify(outbox.pending().filter(({ method }) => method === 'POST')).includes(
        `"${row.ref}"`,
      );
    if (!row) return;
    // A create whose row is gone before its answer came looks as if it had never arrived.
    if (this.#chance.below(8) === 0 && !this.browser.tabs.some(isBeingCreated))
      rows.splice(rows.indexOf(row), 1);
    else this.#server.edit(row.id, { [this.#chance.pick(FIELDS)]: `their ${++this.#count}` });
  }

  #answer({ request, end }: Exchange) {
    const fate = this.#chance.pick(['plain', 'plain', 'plain', 'plain', 'lost', 'outage']);
    const answer = fate === 'outage' ? undefined : this.#handle(request);
    const failure = this.#chance.pick([{ status: 0 }, { status: 504 }, html(200)]);
    end(toResponse('xhr', request.url, fate === 'plain' && answer ? answer : failure));
  }

  /** Lets the server act, and checks what that has overwritten. */
  #handle(request: HttpRequest<unknown>) {
    const before = structuredClone(this.#server.rows);
    const answer = this.#server.answer(request as never);
    const row = Object(answer.json);
    const old = before.find(({ id }) => id === row.id);
    if (request.method === 'POST' && this.#madeRefs.has(row.ref))
      this.#found.push(`${row.ref} was made twice`);
    if (request.method === 'POST') this.#madeRefs.add(row.ref);

    for (const field of FIELDS) {
      this.#arrived.add(row[field]);
      if (request.method === 'GET') this.#read.add(row[field]);
      const theirs = `${old?.[field]}`;
      if (!theirs.startsWith('their') || theirs === row[field]) continue;
      // Without a version, a moment remains between the read and the write.
      const isTooLate = !this.#server.versionKey && !this.#read.has(theirs);
      if (!isTooLate && !this.#mayReplace(row[field], theirs))
        this.#found.push(`${theirs} was lost to ${row[field]}`);
    }
    return answer;
  }

  /** Whether the user saw a colleague's value before changing it, or chose to overwrite it. */
  #mayReplace(value: string | undefined, theirs: string): boolean {
    const change = this.#changes.get(`${value}`);
    return (
      !!change &&
      (!!change.isForced || change.saw === theirs || this.#mayReplace(change.saw, theirs))
    );
  }

  /** Whether a value is another, or was written by someone who saw that. */
  #follows(value: string | undefined, earlier: string): boolean {
    return !!value && (value === earlier || this.#follows(this.#changes.get(value)?.saw, earlier));
  }

  #force({ outbox }: Tab) {
    const write = this.#chance.pick(outbox.failed().filter(({ conflicts }) => conflicts));
    if (!write) return;
    for (const { mine } of write.conflicts ?? [])
      Object(this.#changes.get(`${mine}`)).isForced = true;
    outbox.retry(write.id, { force: true });
  }

  /** Kills tabs, whose requests may still arrive, and opens as many. */
  #end(tabs: Tab[], afterwards?: () => void) {
    for (const { tab, request } of this.browser.exchanges) {
      if (tabs.includes(tab) && this.#chance.below(2)) this.#handle(request);
    }
    for (const tab of tabs) tab.kill();
    afterwards?.();
    tabs.forEach(() => this.browser.open());
  }

  async #elapse(milliseconds: number) {
    for (let left = milliseconds; left > 0; left -= 1000) await pass(1000);
  }
}
