export type { MockStorage } from './spies/mock-storage';
export { MockStorageController } from './mock-storage-controller';
export type { MockStorageOptions } from './mock-storage-options';
export { provideMockStorage } from './provide-mock-storage';
export type { SpyFactory } from './spies/spy-factory';
