import { runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import Dexie from 'dexie';
import { IndexedDbEntityService, provideLocalStorage, withIndexedDb } from 'ngx-entity-storage';
import { expectCount, time, timeRead } from './timing.js';
import { idOf, widget, widgets } from './widget.js';

/** Each gives a function that opens a collection. What any Angular page needs is done before. */
const CONTENDERS = {
  async store() {
    const { injector } = await createApplication({
      providers: [provideLocalStorage(withIndexedDb())],
    });
    return async (key) => {
      const store = runInInjectionContext(injector, () => new IndexedDbEntityService({ key }));
      await store.ready();
      return {
        addMany: (entities) => store.addMany(entities),
        add: (entity) => store.add(entity),
        update: (id, changes) => store.update(id, changes),
        getById: (id) => store.getById(id),
        list: () => store.entities(),
      };
    };
  },
  async dexie() {
    return async (name) => {
      const database = new Dexie(name);
      database.version(1).stores({ widgets: 'id' });
      const table = (await database.open()).table('widgets');
      return {
        addMany: (entities) => table.bulkPut(entities),
        add: (entity) => table.put(entity),
        update: (id, changes) => table.update(id, changes),
        getById: (id) => table.get(id),
        list: () => table.toArray(),
      };
    };
  },
};

const SINGLE_ADDS = 200;

/** Keeps what was opened alive, for the driver to measure the heap. */
const held = {};

async function insertAll({ name, size }) {
  const open = await CONTENDERS[name]();
  await (await open('warm-up')).addMany(widgets(0, 200));
  const [collection, entities] = [await open('widgets'), widgets(0, size)];
  held.collection = collection;
  const elapsed = await time(() => collection.addMany(entities));
  expectCount('Inserted', (await collection.list()).length, size);
  return elapsed;
}

/** In a page whose code has never run. */
async function openToList({ name, size }) {
  const open = await CONTENDERS[name]();
  return time(async () => {
    held.collection = await open('widgets');
    expectCount('Opened', (await held.collection.list()).length, size);
  });
}

async function openToOne({ name }) {
  const open = await CONTENDERS[name]();
  return time(async () => {
    const found = await (await open('widgets')).getById(idOf(7));
    expectCount('Found', found?.id, idOf(7));
  });
}

/** On the collection that `openToList` has opened. */
async function timeCalls({ size }) {
  const { collection } = held;
  const get = (await timeRead((call) => collection.getById(idOf((call * 7919) % size)))) / 1000;
  const singles = await time(async () => {
    for (let at = 0; at < SINGLE_ADDS; at++) await collection.add(widget(size + at));
  });
  const batch = widgets(size + SINGLE_ADDS, 1000);
  const manyAdds = await time(() => Promise.all(batch.map(collection.add)));
  expectCount('Added', (await collection.list()).length, size + SINGLE_ADDS + 1000);
  return { get, oneAdd: singles / SINGLE_ADDS, manyAdds };
}

/** Updates five rows again and again, with a transaction for each `perCommit` updates. */
async function churn({ updates, perCommit }) {
  for (let done = 0; done < updates; done += perCommit) {
    const update = (_, at) => held.collection.update(idOf((done + at) % 5), { stock: done + at });
    await Promise.all(Array.from({ length: perCommit }, update));
  }
  expectCount('Updated', held.collection.getById(idOf((updates - 1) % 5)).stock, updates - 1);
}

async function storedBytes() {
  return (await navigator.storage.estimate()).usage;
}

function holdParsed(size) {
  held.parsed = JSON.parse(JSON.stringify(widgets(0, size)));
}

export const databaseTasks = {
  insertAll,
  openToList,
  openToOne,
  timeCalls,
  churn,
  storedBytes,
  holdParsed,
};
