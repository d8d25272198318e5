import { HttpResponse } from '@angular/common/http';
import { NextPage } from '../http/reads/next-page';
import { QueryParams } from '../http/reads/read';
import { BaseResourceOptions } from '../resources/resource-api';
import { StorageError } from '../storage/storage-error';
import { EntityId } from '../store/entity-id';

/**
 * The options of `syncedResource`.
 *
 * @example
 * ```ts
 * const options: SyncedResourceOptions<Part> = {
 *   params: { limit: 500 },
 *   changesQuery: ({ since }) => since && { updated_after: since.toISOString() },
 * };
 * ```
 */
export interface SyncedResourceOptions<T> extends BaseResourceOptions {
  /** The parameters of every request, such as the size of a page. */
  readonly params?: QueryParams;
  /** Gives the page after this one. Without it there is one page. */
  readonly next?: NextPage<T>;
  /**
   * Gives the request for what changes from now on, from a pass's last response. `since` is the
   * server's time when the pass began, less a minute, or null if its `Date` cannot be read.
   */
  readonly changesQuery?: (pass: {
    since: Date | null;
    response: HttpResponse<unknown>;
  }) => QueryParams | string | null | undefined;
  /** The id, if this raw row only tells of a deletion. */
  readonly deletedId?: (row: unknown) => EntityId | null | undefined;
  /** Milliseconds after which a pass is whole again. The default is a day. */
  readonly fullSyncEvery?: number;
}

/** Throws `'invalid'` for a mistake that would otherwise give a wrong list in silence. */
export function checkSyncOptions<T>({ params, fullSyncEvery = 0 }: SyncedResourceOptions<T>): void {
  if (typeof params === 'function') {
    throw new StorageError('invalid', 'syncedResource', 'params must be fixed, not a function');
  }
  if (!(fullSyncEvery >= 0)) {
    throw new StorageError('invalid', 'syncedResource', 'fullSyncEvery must be milliseconds');
  }
}
