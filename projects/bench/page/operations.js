import { BUDGET, expectCount, nextTask, Stopwatch, timeRead } from './timing.js';
import { idOf, widget, widgets } from './widget.js';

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
    const count = await add.time(() => writeWithinBudget(fresh, store.add));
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

/** Replaces entities from all over the collection, each with one that differs in a field. */
export async function timeReplacing(store, size) {
  const watch = new Stopwatch();
  while (watch.elapsed < BUDGET) {
    const changed = Array.from({ length: Math.min(size / 10, 100) }, (_, at) => {
      const call = watch.calls + at;
      return { ...widget((call * 7919) % size), stock: 100 + call };
    });
    const count = await watch.time(() => writeWithinBudget(changed, store.replace));
    const last = changed[count - 1];
    expectCount('Stock after replacing', (await store.getById(last.id)).stock, last.stock);
    await nextTask();
  }
  expectCount('Left after replacing', (await store.getAll()).length, size);
  return watch.microseconds;
}

/** Writes the entities in turn until the budget is spent, and gives how many it wrote. */
async function writeWithinBudget(entities, write) {
  const deadline = performance.now() + BUDGET;
  let count = 0;
  for (const entity of entities) {
    await write(entity);
    count++;
    // Reading the clock after every write would show in the quickest contenders' times.
    if (count % 4 === 0 && performance.now() >= deadline) break;
  }
  return count;
}
