export type { NextPage } from '../http/reads/next-page';
export { applyPushes } from './apply-pushes';
export type { SyncedResourceOptions } from './sync-options';
export { syncedResource } from './synced-resource';
