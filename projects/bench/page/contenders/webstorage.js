import { LocalStorageService, StorageStrategies, StrategyCacheService } from 'ngx-webstorage';
import { listMethods } from './by-hand.js';

export function webstorage(onChange, injector) {
  const storage = injector.get(LocalStorageService);
  const subscription = storage.observe('widgets').subscribe(onChange);
  return {
    ...listMethods(
      () => storage.retrieve('widgets') ?? [],
      (list) => storage.store('widgets', list),
    ),
    close() {
      subscription.unsubscribe();
      // Its cache lives as long as the app, and the next opening has to read storage.
      injector.get(StrategyCacheService).clear(StorageStrategies.Local);
    },
  };
}
