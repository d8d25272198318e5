import { createEnvironmentInjector, runInInjectionContext } from '@angular/core';
import { LocalStorageEntityService } from 'ngx-entity-storage';

export const library = (layout) => (onChange, parent) => {
  const injector = createEnvironmentInjector([], parent);
  const store = runInInjectionContext(
    injector,
    () => new LocalStorageEntityService({ key: 'widgets', layout }),
  );
  store.changes$.subscribe(onChange);
  return {
    addMany: (entities) => store.addMany(entities),
    add: (entity) => store.add(entity),
    replace: (entity) => store.add(entity),
    remove: (id) => store.remove(id),
    getById: (id) => store.getById(id),
    getAll: () => store.getAll(),
    entities: store.entities,
    close: () => injector.destroy(),
  };
};
