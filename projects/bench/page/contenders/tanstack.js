import { createCollection, localStorageCollectionOptions } from '@tanstack/db';

export async function tanstack(onChange) {
  const collection = createCollection(
    localStorageCollectionOptions({ storageKey: 'widgets', getKey: (entity) => entity.id }),
  );
  await collection.preload();
  const subscription = collection.subscribeChanges(onChange);
  return {
    addMany: (entities) => collection.insert(entities).isPersisted.promise,
    add: (entity) => collection.insert(entity).isPersisted.promise,
    replace: (entity) =>
      collection.update(entity.id, (draft) => Object.assign(draft, entity)).isPersisted.promise,
    remove: (id) => collection.delete(id).isPersisted.promise,
    getById: (id) => collection.get(id),
    getAll: () => collection.toArray,
    close() {
      subscription.unsubscribe();
      return collection.cleanup();
    },
  };
}
