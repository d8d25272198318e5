import fc from 'fast-check';
import { StorageError } from 'ngx-entity-storage';
import { FakeStorageArea } from 'ngx-entity-storage/fake';
import { collect, openTab } from '../../storage/spec-support/apps';
import { addUp, anyCall, anyItems, Call, Model, put, same } from '../spec-support/calls';
import { describeLayouts, Item, openStore } from '../spec-support/stores';

/** Characters of room. Below zero, storage is over its quota. */
const anyRoom = fc.constantFrom(-40, 0, 1, 30, 90, 200, Infinity, Infinity);

const anyStep = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({ by: fc.constantFrom('self', 'sibling', 'other'), call: anyCall }),
  },
  { weight: 2, arbitrary: fc.record({ failingWrite: fc.nat(2), call: anyCall }) },
  fc.record({ unheard: anyCall, call: anyCall }),
  fc.record({ room: anyRoom }),
  fc.constant({ reload: true }),
);
type Step = typeof anyStep extends fc.Arbitrary<infer S> ? S : never;

/** Two tabs on one storage, beside the `Map` that says what they must show. */
class Run {
  readonly outcomes = new Set<string>();
  readonly #open: typeof openStore;
  readonly #area: FakeStorageArea;
  readonly #model: Model;
  #quota = Infinity;
  #here;
  readonly #there;

  constructor(open: typeof openStore, seed: Item[], room: number) {
    this.#open = open;
    this.#model = put(new Map(), seed);
    // With little room, the records layout cannot move this array, and has to work around it.
    this.#area = new FakeStorageArea({ seed: { items: [...this.#model.values()], other: '' } });
    this.#setRoom(room);
    this.#here = this.#openPage();
    this.#there = this.#openPage();
  }

  step(step: Step) {
    const { tab, store, sibling } = this.#here;
    if ('room' in step) {
      this.#setRoom(step.room);
    } else if ('reload' in step) {
      tab.close();
      this.#here = this.#openPage();
    } else if ('unheard' in step) {
      tab.whileStale(() => {
        this.#call(step.unheard, this.#there.store);
        this.#call(step.call, store);
      });
    } else if ('failingWrite' in step) {
      // Over its quota, storage would refuse the undoing as well, which nothing can help.
      if (this.#quota < this.#area.usedBytes) this.#setRoom(0);
      let writes = 0;
      tab.beforeCall = (method) => {
        if (method === 'setItem' && writes++ === step.failingWrite) throw new Error('Disk');
      };
      this.#call(step.call, store);
      tab.beforeCall = undefined;
    } else {
      this.#call(step.call, { self: store, sibling, other: this.#there.store }[step.by]);
    }
    this.#check();
  }

  close() {
    this.#here.tab.close();
    this.#there.tab.close();
  }

  #call(call: Call, store) {
    const sorted = () => Object.entries(this.#area.snapshot()).sort();
    const before = sorted();
    try {
      call.run(store);
      call.apply(this.#model);
      this.outcomes.add('stored');
    } catch (error) {
      const { code, message } = error as StorageError;
      const mayBeFull = this.#quota < Infinity && !/remove|clear/.test(call.name);
      if (code === 'quota' ? !mayBeFull : !message.includes('Disk')) throw error;
      same('storage after a failed call', sorted(), before);
      this.outcomes.add(code);
    }
  }

  #check() {
    const expected = [...this.#model.values()];
    for (const { store, sum, lists } of [this.#here, this.#there]) {
      // These come first, since a read would bring them up to date.
      same('the signal', store.entities(), expected);
      same('entities$', lists.at(-1), expected);
      same(
        'the sum of changes$',
        [sum.size, ...[...this.#model.keys()].map((id) => sum.get(id))],
        [expected.length, ...expected],
      );
      same('getAll()', store.getAll(), expected);
      same('getById()', store.getById(1), this.#model.get('1') ?? null);
    }
    const copy = openTab(new FakeStorageArea({ seed: this.#area.snapshot() }));
    same('a new service', this.#open({}, copy).getAll(), expected);
    copy.close();
  }

  #setRoom(room: number) {
    this.#area.setQuota((this.#quota = Math.max(0, this.#area.usedBytes + 2 * room)));
  }

  #openPage() {
    const tab = openTab(this.#area);
    const [store, sibling] = [this.#open({}, tab), this.#open({}, tab)];
    const sum = put(new Map(), store.getAll());
    store.changes$.subscribe((change) => addUp(sum, change));
    return { tab, store, sibling, sum, lists: collect(store.entities$) };
  }
}

describeLayouts('An entity service', (open) => {
  it('agrees with a Map through random calls, quotas, failed writes, other tabs and reloads', () => {
    const outcomes = new Set<string>();
    const steps = fc.array(anyStep, { maxLength: 25, size: 'max' });
    fc.assert(
      fc.property(anyItems, anyRoom, steps, (seed, room, steps) => {
        const run = new Run(open, seed, room);
        steps.forEach((step) => run.step(step));
        run.close();
        run.outcomes.forEach((outcome) => outcomes.add(outcome));
      }),
      { seed: 3, numRuns: 150, includeErrorInReport: true },
    );
    expect(outcomes).toEqual(new Set(['stored', 'quota', 'unavailable']));
  });
});
