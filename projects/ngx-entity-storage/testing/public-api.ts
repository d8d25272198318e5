export type { MockStorage } from './mock-storage';
export { MockStorageController } from './mock-storage-controller';
export type { MockStorageOptions } from './mock-storage-options';
export { provideMockStorage } from './provide-mock-storage';
export type { SpyFactory } from './spy-factory';
