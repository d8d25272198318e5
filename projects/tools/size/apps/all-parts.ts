import {
  CachedHttpService,
  Connectivity,
  isQuotaExceededError,
  isStorageAvailable,
  LOCAL_STORAGE,
  LocalStorageEntityService,
  recordsLayout,
  SESSION_STORAGE,
  StorageError,
  StorageMonitor,
  storedSignal,
} from 'ngx-entity-storage';
import { Widget, Widgets } from './page';

/** Uses every export but the providers and those of the outbox. */
export function widgets(): Widgets {
  const store = new LocalStorageEntityService<Widget>({ key: 'widgets', layout: recordsLayout });
  const api = new CachedHttpService({ url: '/api/widgets', store });
  api.getAll().subscribe();
  // To be passed on is enough to keep an export in the bundle.
  console.log(Connectivity, StorageError, StorageMonitor, LOCAL_STORAGE, SESSION_STORAGE);
  console.log(isQuotaExceededError, isStorageAvailable, storedSignal);
  return { list: api.entities, add: (widget) => api.add(widget).subscribe() };
}
