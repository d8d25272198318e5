import { DestroyRef, inject } from '@angular/core';
import { StorageError } from '../storage/storage-error';
import { Sync } from './pass/sync';

/** For the logs of each store and namespace, what each live resource syncs there. */
const claimsByLogs = /* @__PURE__ */ new WeakMap<object, Map<object, Claim>>();

interface Claim {
  readonly url: string;
  readonly query: string;
}

/**
 * Gives a function that notes what one resource syncs, for as long as it lives. That throws if
 * another syncs the same URL with other parameters, since each would remove the other's rows.
 */
export function injectClaim(): <T extends object>(sync: Sync<T>) => void {
  const resource = {};
  let claims: Map<object, Claim> | undefined;
  inject(DestroyRef).onDestroy(() => claims?.delete(resource));

  return ({ rows, query }) => {
    const { url } = rows.owner;
    claims?.delete(resource);
    claims = claimsByLogs.get(rows.cache.logs) ?? new Map<object, Claim>();
    claimsByLogs.set(rows.cache.logs, claims);
    if ([...claims.values()].some((other) => other.url === url && other.query !== query)) {
      const problem = 'a service has one sync, and another syncedResource has other params';
      throw new StorageError('invalid', url, problem);
    }
    claims.set(resource, { url, query });
  };
}
