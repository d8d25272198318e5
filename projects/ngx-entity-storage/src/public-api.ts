export { isStorageAvailable } from './storage/web-storage/availability';
export { withNamespace } from './storage/namespace';
export { provideLocalStorage, type StorageFeature } from './storage/providers';
export { isQuotaExceededError, StorageError, type StorageErrorCode } from './storage/storage-error';
export { StorageMonitor } from './storage/storage-monitor';
export { LOCAL_STORAGE, SESSION_STORAGE } from './storage/tokens';

export type { Codec, Migrations } from './decoding/decoding-options';
export type { Schema } from './decoding/schema';

export type { EntityId } from './store/entity-id';
export type { EntityOptions } from './entities/entity-options';
export type { EntityLayout } from './entities/layout';
export { LocalStorageEntityService } from './entities/local-storage-entity-service';
export { recordsLayout } from './entities/records/records-layout';
export type { EntityChange } from './entities/rows/entity-feed';

export type { IndexedDbEntityOptions } from './indexed-db/indexed-db-entity-options';
export { IndexedDbEntityService } from './indexed-db/indexed-db-entity-service';
export { withIndexedDb } from './indexed-db/with-indexed-db';

export { type StoredSignal, storedSignal, type StoredSignalOptions } from './values/stored-signal';

export type { CachedHttpOptions, CachedHttpServiceOptions } from './http/cached-http-options';
export { CachedHttpService, type Draft } from './http/cached-http-service';
export { Connectivity } from './http/network/connectivity';
export { IS_BACKGROUND } from './http/network/request';
export type { CacheStatus } from './http/rows/cached-result';
export type { NextPage } from './http/reads/next-page';
export type { QueryParams } from './http/reads/read';
export { scopedTo } from './http/scoped-to';

export { cachedResource, type CachedResourceOptions } from './resources/cached-resource';
export { entityResource } from './resources/entity-resource';
export {
  type ListResource,
  listResource,
  type ListResourceOptions,
} from './resources/list-resource';
export {
  type InfiniteResource,
  infiniteResource,
  type InfiniteResourceOptions,
} from './resources/infinite-resource';
export type { CachedResource, ParamsContext } from './resources/resource-api';

export { offlineReadsInterceptor } from './saved/interceptor/offline-reads-interceptor';
export type { OfflineReadsOptions } from './saved/interceptor/offline-reads-options';
export { savedAt } from './saved/interceptor/saved-response';
export { SavedResponses } from './saved/saved-responses';

export { applyPushes } from './sync/apply-pushes';
export type { SyncedResourceOptions } from './sync/sync-options';
export { syncedResource } from './sync/synced-resource';

export type { OutboxRequest } from './outbox/calls/outbox-request';
export { isTempId } from './outbox/ids/temp-id';
export { Outbox } from './outbox/outbox';
export type { OutboxOptions } from './outbox/outbox-options';
export type { OutboxEvent, QueuedWrite } from './outbox/view/queued-write';
export type { FieldConflict } from './outbox/entries/read-back-plan';
export { withReadBack } from './outbox/read-back/with-read-back';
export { withOutbox } from './outbox/with-outbox';

// For ngx-entity-storage/testing only.
export {
  type Backend as ɵBackend,
  type DatabaseChange as ɵDatabaseChange,
  mockBackends as ɵmockBackends,
} from './indexed-db/database/backend';
export { CREATE_BACKEND as ɵCREATE_BACKEND } from './indexed-db/database/database';
export {
  createMemoryBackend as ɵcreateMemoryBackend,
  MemoryDatabase as ɵMemoryDatabase,
} from './indexed-db/database/memory-database';
export { INDEXED_DB_ALLOWED as ɵINDEXED_DB_ALLOWED } from './indexed-db/with-indexed-db';
export {
  OUTBOX_PLATFORM as ɵOUTBOX_PLATFORM,
  type OutboxPlatform as ɵOutboxPlatform,
} from './outbox/database/outbox-platform';
export { memoryTableOf as ɵmemoryTableOf } from './outbox/database/table';
export {
  WIPE_FALLBACK as ɵWIPE_FALLBACK,
  type WipeFallback as ɵWipeFallback,
} from './storage/database/wipe-fallback';
export { storageOrMemory as ɵstorageOrMemory } from './storage/web-storage/availability';
export {
  HAS_HTTP_CACHE as ɵHAS_HTTP_CACHE,
  RECOVERY as ɵRECOVERY,
  TIMERS_ALLOWED as ɵTIMERS_ALLOWED,
  WEB_LOCKS as ɵWEB_LOCKS,
} from './storage/tokens';
