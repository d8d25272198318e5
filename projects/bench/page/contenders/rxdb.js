import { createRxDatabase } from 'rxdb/plugins/core';
import { getRxStorageLocalstorage } from 'rxdb/plugins/storage-localstorage';

// Short names and a short id keep its keys and its index as small as they can be.
const schema = {
  version: 0,
  primaryKey: 'id',
  type: 'object',
  required: ['id'],
  properties: {
    id: { type: 'string', maxLength: 7 },
    name: { type: 'string' },
    description: { type: 'string' },
    price: { type: 'number' },
    stock: { type: 'number' },
    active: { type: 'boolean' },
    tags: { type: 'array', items: { type: 'string' } },
  },
};

/** With no dev mode and no validator, as RxDB advises for production. */
export async function rxdb(onChange) {
  const database = await createRxDatabase({ name: 'd', storage: getRxStorageLocalstorage() });
  const { w: collection } = await database.addCollections({ w: { schema } });
  collection.$.subscribe(onChange);
  return {
    addMany: (entities) => collection.bulkInsert(entities),
    add: (entity) => collection.insert(entity),
    replace: (entity) => collection.upsert(entity),
    remove: (id) => collection.bulkRemove([id]),
    getById: (id) => collection.findOne(id).exec(),
    getAll: () => collection.find().exec(),
    close: () => database.close(),
  };
}
