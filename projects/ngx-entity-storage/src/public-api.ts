export { isStorageAvailable } from './storage/availability';
export { isQuotaExceededError, StorageError, type StorageErrorCode } from './storage/storage-error';
export { LOCAL_STORAGE, SESSION_STORAGE } from './storage/tokens';

// For ngx-entity-storage/testing only.
export { storageOrMemory as ɵstorageOrMemory } from './storage/availability';
export { ISOLATED_STORAGE as ɵISOLATED_STORAGE } from './storage/tokens';
