import { BUDGET, expectCount, nextTask, Stopwatch, timeRead } from './timing.js';
import { idOf, widgets } from './widget.js';

/** Microseconds from nothing in memory to the first list, which `method` gives. */
export async function timeOpening(open, size, method, budget = BUDGET) {
  const watch = new Stopwatch();
  do {
    let store, list;
    await watch.time(async () => {
      store = await open();
      list = await store[method]();
      return 1;
    });
    expectCount('Opened', list.length, size);
    await store.close();
  } while (watch.elapsed < budget);
  return watch.microseconds;
}

export async function timeReads(store, size) {
  const ids = Array.from({ length: size }, (_, at) => idOf((at * 7919) % size));
  expectCount('Listed', (await store.getAll()).length, size);
  return {
    getById: await timeRead((call) => store.getById(ids[call % size])),
    getAll: await timeRead(() => store.getAll()),
  };
}

/** Adds new entities and removes them again, so that the collection grows by a tenth at most. */
export async function timeWrites(store, size) {
  const [add, remove] = [new Stopwatch(), new Stopwatch()];
  while (add.elapsed < BUDGET) {
    const fresh = widgets(size + add.calls, Math.min(size / 10, 100));
    const texts = fresh.map((entity) => JSON.stringify(entity));
    const deadline = performance.now() + BUDGET;
    const count = await add.time(async () => {
      let at = 0;
      do await store.add(fresh[at], texts[at]);
      while (++at < fresh.length && (at % 4 || performance.now() < deadline));
      return at;
    });
    if (!(await store.getById(fresh[count - 1].id))) throw new Error('An add was lost.');
    await remove.time(async () => {
      for (let at = 0; at < count; at++) await store.remove(fresh[at].id);
      return count;
    });
    await nextTask();
  }
  expectCount('Left after the writes', (await store.getAll()).length, size);
  return { add: add.microseconds, remove: remove.microseconds };
}
