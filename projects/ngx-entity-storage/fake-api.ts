// The entry file of ngx-entity-storage/fake. It stands above `fake/` because ng-packagr lets an
// entry point import only from its own folder down, and the fake shares `memory-storage.ts`.
export {
  createFakeStorage,
  FakeStorageArea,
  type FakeStorageOptions,
} from './fake/area/fake-storage-area';
export { fillStorage } from './fake/fill-storage';
export {
  installFakeStorage,
  type InstallFakeStorageOptions,
} from './fake/globals/install-fake-storage';
export type { FakeStorageChange } from './fake/area/storage-event';
export { storageEntries, typedStorage, type TypedStorage } from './fake/typed-storage';

// For ngx-entity-storage/testing only.
export { replaceGlobals as ɵreplaceGlobals } from './fake/globals/replace-globals';
