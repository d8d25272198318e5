export { offlineReadsInterceptor } from './interceptor/offline-reads-interceptor';
export type { OfflineReadsOptions } from './interceptor/offline-reads-options';
export { savedAt } from './interceptor/saved-response';
export { SavedResponses } from './saved-responses';
