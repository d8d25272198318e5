import { InjectionToken } from '@angular/core';
import { Subject } from 'rxjs';
import { listKeys, SHARED_PREFIX } from '../../storage/web-storage/keys';

/** Follows a namespace's prefix in the keys of the copies that `offlineReadsInterceptor` keeps. */
export const INTERCEPTOR_COPIES = '@nes/saved:';

/** The same for those of `cachedResource`. */
export const RESOURCE_COPIES = '@nes/row:"ngx-entity-storage.responses":';

const NAMESPACE_PREFIX = /^@nes\/(ns:"(\\.|[^"\\])*"|shared):/;
const ORDER = /^\{"@nes":\{"order":(\d+)/;

/** Something that can be fetched again, and so gives way to unsent work. */
export interface Evictable {
  /** When it was fetched. The oldest goes first. */
  readonly time: number;
  evict(): void;
}

/** A saved response that was removed only for want of room. */
export interface EvictedCopy {
  readonly storage: Storage;
  readonly key: string;
  readonly text: string;
}

/**
 * Decides what gives way on full Web Storage. It finds saved responses by their keys, so they give
 * way even in a page that has not asked for one yet.
 */
export class WebStorageRoom {
  readonly evictedCopies = new Subject<EvictedCopy>();
  /** Set by the services' caches, if the application has any. */
  oldestPageIn?: (storage: Storage) => Evictable | undefined;

  /** Evicts the oldest page or saved response. False if there is none. */
  makeRoomIn(storage: Storage): boolean {
    const page = this.oldestPageIn?.(storage);
    const copy = oldestCopyIn(storage);
    if (!copy || (page && page.time <= copy.time)) {
      page?.evict();
      return !!page;
    }
    this.evictCopy(storage, copy.key);
    // Callers try again for as long as this is true, and an application's own stub may keep the key.
    return !storage.getItem(copy.key);
  }

  evictCopy(storage: Storage, key: string): void {
    const text = storage.getItem(key) ?? '';
    storage.removeItem(key);
    this.evictedCopies.next({ storage, key, text });
  }
}

export const WEB_STORAGE_ROOM: InjectionToken<WebStorageRoom> = /* @__PURE__ */ new InjectionToken(
  'WEB_STORAGE_ROOM',
  {
    factory: () => new WebStorageRoom(),
  },
);

function oldestCopyIn(storage: Storage): { key: string; time: number } | undefined {
  try {
    const keys = listKeys(storage).filter(isCopyKey);
    const copies = keys.map((key) => ({ key, time: timeOf(storage, key) }));
    return copies.sort((a, b) => a.time - b.time)[0];
  } catch {
    // The caller reports that storage is full, which says more than that it cannot be listed.
    return undefined;
  }
}

function isCopyKey(key: string): boolean {
  const name = key.replace(NAMESPACE_PREFIX, '');
  return name.startsWith(INTERCEPTOR_COPIES) || name.startsWith(RESOURCE_COPIES);
}

function timeOf(storage: Storage, key: string): number {
  // An application may need such a copy to start at all, so it goes last.
  if (key.startsWith(SHARED_PREFIX)) return Number.MAX_SAFE_INTEGER;
  const microseconds = Number(ORDER.exec(storage.getItem(key) ?? '')?.[1] ?? 0);
  return microseconds / 1000;
}
