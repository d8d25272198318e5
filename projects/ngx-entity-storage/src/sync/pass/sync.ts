import { HttpParams } from '@angular/common/http';
import { Endpoint } from '../../http/endpoint';
import { SyncedResourceOptions } from '../sync-options';
import { SyncedRows } from './synced-rows';

/** What a `syncedResource` fetches in one namespace, and where it keeps that. */
export interface Sync<T extends object> {
  readonly endpoint: Endpoint<T>;
  readonly options: SyncedResourceOptions<T>;
  /** The option `params`, with real ids. */
  readonly params: HttpParams;
  /** The same as sorted text, which tells one sync from another. */
  readonly query: string;
  readonly rows: SyncedRows<T>;
}
