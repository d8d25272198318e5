import { HttpResponse } from '@angular/common/http';
import { inject, InjectionToken } from '@angular/core';
import { catchError, defer, map, Observable, of } from 'rxjs';
import { INTERCEPTOR_COPIES } from '../../http/cache/room';
import { PROVIDED_DATABASE } from '../../indexed-db/provided-database';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { StorageError, toStorageError } from '../../storage/storage-error';
import { Claim, CLAIMS } from '../copies/claims';
import { Copy, hasExpired } from '../copies/copy';
import { DatabaseShelf } from '../copies/database-shelf';
import { WebStorageShelf } from '../copies/web-storage-shelf';
import { responseFromJson, savedAt } from './saved-response';

/**
 * The interceptor's copies: in the database if there is one, and else in localStorage. Those from
 * before an application got its database are served until they are replaced.
 */
export class ResponseCopies {
  readonly #events = inject(STORAGE_EVENTS);
  readonly #claims = inject(CLAIMS);
  readonly #local = new WebStorageShelf(INTERCEPTOR_COPIES);
  readonly #database = injectDatabaseShelf();

  /** Emits once, which for localStorage is at once. It never errors. */
  find(prefix: string, url: string, ttl: number): Observable<HttpResponse<unknown> | undefined> {
    const stored = defer(() => this.#database?.get(prefix, url) ?? of(undefined));
    return stored.pipe(
      map((copy) => copy ?? this.#local.get(prefix, url)),
      map((copy) => {
        if (!copy) return undefined;
        const response = parse(url, copy);
        // It may have been stored before there was a ttl.
        const isTooOld = hasExpired(copy) || Number(savedAt(response)) + ttl <= Date.now();
        if (isTooOld) this.remove(prefix, url);
        return isTooOld ? undefined : response;
      }),
      catchError((error: unknown) => {
        this.report(url, error);
        return of(undefined);
      }),
    );
  }

  put(claim: Claim, url: string, copy: Copy): void {
    const { prefix } = claim;
    this.#attempt(url, async () => {
      if (!this.#database) return void this.#local.put(prefix, url, copy);
      await this.#database.put(prefix, url, copy, () => !this.#claims.isCleared(claim));
      this.#local.remove(prefix, url);
    });
  }

  remove(prefix: string, url: string): void {
    this.#attempt(url, async () => {
      this.#local.remove(prefix, url);
      await this.#database?.remove(prefix, url);
    });
  }

  /** It rejects if a copy may be left. Those in localStorage are gone when it returns. */
  async clear(prefix: string): Promise<void> {
    this.#local.clear(prefix);
    await this.#database?.clear(prefix);
  }

  report(url: string, error: unknown): void {
    this.#events.report(toStorageError(error, url));
  }

  #attempt(url: string, work: () => Promise<void>): void {
    work().catch((error: unknown) => this.report(url, error));
  }
}

export const RESPONSE_COPIES: InjectionToken<ResponseCopies> = /* @__PURE__ */ new InjectionToken(
  'RESPONSE_COPIES',
  { factory: () => new ResponseCopies() },
);

function injectDatabaseShelf(): DatabaseShelf | undefined {
  const database = inject(PROVIDED_DATABASE, { optional: true });
  return database ? new DatabaseShelf(database) : undefined;
}

function parse(url: string, { json }: Copy): HttpResponse<unknown> {
  try {
    return responseFromJson(json);
  } catch (cause) {
    throw new StorageError('corrupt', url, 'the saved response cannot be read', { cause });
  }
}
