import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { StorageError } from 'ngx-entity-storage';
import { MockStorageController } from 'ngx-entity-storage/testing';
import {
  addUp,
  anyCall,
  anyItems,
  Call,
  Model,
  put,
  same,
} from '../../entities/spec-support/calls';
import { Item } from '../../entities/spec-support/stores';
import { collect } from '../../storage/spec-support/apps';
import { until } from '../../storage/spec-support/waiting';
import { DbStore, describeDatabases, Site } from '../spec-support/databases';

/** Makes an entity so long that it fills part of a page, a whole one, or splits its page. */
const anyGrowth = fc
  .tuple(fc.constantFrom(0, 1, 2, 3, 'a'), fc.constantFrom(0, 5000, 11_000, 25_000))
  .map(([id, length]) => {
    const changes = { bulk: 'y'.repeat(length) };
    return {
      name: 'grow',
      run: (store) => (store as DbStore).update(id, () => changes),
      apply: (model) => model.has(`${id}`) && put(model, [{ ...model.get(`${id}`)!, ...changes }]),
      [fc.toStringMethod]: () => `grow(${id}, ${length})`,
    } as Call;
  });

/** The calls of one tick, which share a transaction. */
const anyCalls = fc.array(fc.oneof(anyCall, anyCall, anyGrowth), { minLength: 1, maxLength: 4 });

const anyStep = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({ by: fc.constantFrom('self', 'sibling', 'other'), calls: anyCalls }),
  },
  fc.record({ unheard: anyCalls, calls: anyCalls }),
  fc.record({ failing: fc.constant(true), calls: anyCalls }),
  { weight: 2, arbitrary: fc.record({ full: fc.constant(true), calls: anyCalls }) },
  fc.constant({ reload: true }),
);
type Step = typeof anyStep extends fc.Arbitrary<infer S> ? S : never;

/** Two tabs on one database, beside the `Map` that says what they must show. */
class Run {
  readonly outcomes = new Set<string>();
  readonly #site: Site;
  readonly #model: Model = new Map();
  #here;
  #there;

  constructor(site: Site) {
    this.#site = site;
  }

  async start(seed: Item[]) {
    await this.#site.reset();
    this.#here = await this.#openPage(this.#site.app);
    this.#there = await this.#openPage(this.#site.newTab());
    await this.#here.store.addMany(seed);
    put(this.#model, seed);
  }

  async step(step: Step) {
    const { store, sibling } = this.#here;
    if ('reload' in step) {
      this.#there.tab.close();
      this.#there = await this.#openPage(this.#site.newTab());
    } else if ('unheard' in step) {
      const hear = this.#holdMessages();
      await this.#call(step.unheard, this.#there.store);
      await this.#call(step.calls, store);
      hear();
    } else if ('by' in step) {
      const writer = { self: store, sibling, other: this.#there.store }[step.by];
      await this.#call(step.calls, writer);
      for (const one of step.by === 'other' ? [writer] : [store, sibling]) {
        same('the list once the calls have settled', one.entities(), [...this.#model.values()]);
      }
    } else {
      const repair = 'full' in step ? this.#fill() : this.#breakDisk();
      await this.#call(step.calls, store, 'full' in step ? 'quota' : 'unavailable');
      repair();
    }
    await this.#check();
  }

  async #call(calls: Call[], store: DbStore, allowedFault?: string) {
    const outcomes = await Promise.allSettled(calls.map((call) => call.run(store)));
    outcomes.forEach((outcome, index) => {
      if (outcome.status === 'fulfilled') {
        calls[index].apply(this.#model);
        this.outcomes.add('stored');
        return;
      }
      const { code } = outcome.reason as StorageError;
      const mustFit = code === 'quota' && /remove|clear/.test(calls[index].name);
      if (code !== allowedFault || mustFit) throw outcome.reason;
      this.outcomes.add(code);
    });
  }

  async #check() {
    const expected = [...this.#model.values()];
    const text = JSON.stringify(expected);
    for (const { store, sibling, sum, lists } of [this.#here, this.#there]) {
      await until(() => [store, sibling].every((one) => JSON.stringify(one.entities()) === text));
      same('entities$', lists.at(-1), expected);
      const summed = [...this.#model.keys()].map((id) => sum.get(id));
      same('the sum of changes$', [sum.size, ...summed], [expected.length, ...expected]);
      same('getAll()', store.getAll(), expected);
      same('getById()', store.getById(1), this.#model.get('1') ?? null);
    }
    same('a new service', await this.#site.reload(), expected);
    same('the faults', [...this.#here.tab.errors, ...this.#there.tab.errors].map(String), []);
  }

  async #openPage(tab = this.#site.app) {
    const [store, sibling] = [this.#site.create({}, tab), this.#site.create({}, tab)];
    const sum: Model = new Map();
    store.changes$.subscribe((change) => addUp(sum, change));
    const lists = collect(store.entities$);
    await Promise.all([store.ready(), sibling.ready()]);
    return { tab, store, sibling, sum, lists };
  }

  #holdMessages() {
    const isMock = this.#site.kind === 'the mock';
    // A real message is late by itself.
    return isMock ? TestBed.inject(MockStorageController).holdEvents() : () => undefined;
  }

  #fill() {
    if (this.#site.kind === 'the mock') return TestBed.inject(MockStorageController).fill();
    return refusePuts(new DOMException('Full', 'QuotaExceededError'));
  }

  #breakDisk() {
    return this.#site.kind === 'IndexedDB' ? refusePuts(new Error('Disk')) : () => undefined;
  }
}

/** Makes real IndexedDB refuse to store a page, until the returned function is called. */
function refusePuts(error: unknown) {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (value, key) {
    if (typeof (key as unknown[]).at(-1) === 'number') throw error;
    return put.call(this, value, key);
  };
  return () => (IDBObjectStore.prototype.put = put);
}

describeDatabases('An IndexedDB store', (site) => {
  const { put: realPut } = IDBObjectStore.prototype;
  afterEach(() => (IDBObjectStore.prototype.put = realPut));

  it('agrees with a Map through random batches, faults, other tabs and reloads', async () => {
    const isReal = site.kind === 'IndexedDB';
    const outcomes = new Set<string>();
    const steps = fc.array(anyStep, { maxLength: 20, size: 'max' });
    await fc.assert(
      fc.asyncProperty(anyItems, steps, async (seed, steps) => {
        const run = new Run(site);
        await run.start(seed);
        for (const step of steps) await run.step(step);
        run.outcomes.forEach((outcome) => outcomes.add(outcome));
      }),
      { seed: 14, numRuns: isReal ? 20 : 120, includeErrorInReport: true, endOnFailure: true },
    );
    expect(outcomes).toEqual(new Set(['stored', 'quota', ...(isReal ? ['unavailable'] : [])]));
  });
});
