import { inject, InjectionToken, NgZone } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Observable, Subject } from 'rxjs';
import { WIPE_MARKER_PREFIX } from '../../storage/database/entity-database';
import { WIPE_FALLBACK } from '../../storage/database/wipe-fallback';
import { listKeys, SHARED_PREFIX } from '../../storage/web-storage/keys';
import { isQuotaExceededError, toStorageError } from '../../storage/storage-error';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { LOCAL_STORAGE } from '../../storage/tokens';
import { Transaction } from './backend';
import { DATABASE } from './database';
import { isText, parseList } from './stored-list';

/** In the database: the stamps of the latest wipes, since a marker can be stale or come back. */
const FINISHED_KEY = ['@nes/wipes'];
const FINISHED_LIMIT = 100;

/** Carries out `clearNamespace` in the database. */
export class NamespaceWipes {
  readonly #database = inject(DATABASE);
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #events = inject(STORAGE_EVENTS);
  readonly #zone = inject(NgZone);
  readonly #cleared = new Subject<string>();
  /** This application's unfinished wipes, by prefix. Their markers may not have been stored. */
  readonly #stamps = new Map<string, string>();
  readonly #clearCounts = new Map<string, number>();

  /** The prefix of each namespace that is cleared, here or in another tab. */
  readonly cleared: Observable<string> = this.#cleared.asObservable();

  constructor() {
    inject(WIPE_FALLBACK).isNeeded = false;
    this.#events.notices.pipe(takeUntilDestroyed()).subscribe((notice) => {
      if (notice.kind !== 'namespace-cleared') return;
      if (notice.origin === 'local') this.#begin(notice.prefix);
      this.#cleared.next(notice.prefix);
    });
  }

  /** How often this application has cleared a namespace. */
  clearCount(prefix: string): number {
    return this.#clearCounts.get(prefix) ?? 0;
  }

  /** Finishes the wipes that a tab left behind when it closed. */
  resume(): void {
    try {
      for (const prefix of this.#duePrefixes()) this.#finishInBackground(prefix);
    } catch (cause) {
      this.#report(cause, WIPE_MARKER_PREFIX);
    }
  }

  /** Wipes a namespace if that is due. Nothing may read or write in it before this resolves. */
  async finish(prefix: string): Promise<void> {
    // Data outside any namespace is never wiped.
    if (!prefix) return;
    const markerKey = WIPE_MARKER_PREFIX + prefix;
    const stamp = this.#stamps.get(prefix) ?? this.#storage.getItem(markerKey);
    if (!stamp) return;

    const hasWiped = await this.#wipe(prefix, stamp);
    if (this.#stamps.get(prefix) === stamp) this.#stamps.delete(prefix);
    // What is on disk is not wiped by a page that cannot reach it.
    const isDone = this.#database.isPersistent && this.#storage.getItem(markerKey) === stamp;
    if (isDone) this.#storage.removeItem(markerKey);
    if (hasWiped) void this.#database.announce({ kind: 'unknown' });
  }

  /** The same for every namespace. */
  async finishAll(): Promise<void> {
    for (const prefix of this.#duePrefixes()) await this.finish(prefix);
  }

  #duePrefixes(): Set<string> {
    const markerKeys = listKeys(this.#storage, WIPE_MARKER_PREFIX);
    const marked = markerKeys.map((key) => key.slice(WIPE_MARKER_PREFIX.length));
    return new Set([...this.#stamps.keys(), ...marked]);
  }

  #begin(prefix: string): void {
    const stamp = this.#database.newStamp();
    this.#stamps.set(prefix, stamp);
    this.#clearCounts.set(prefix, this.clearCount(prefix) + 1);
    try {
      this.#storage.setItem(WIPE_MARKER_PREFIX + prefix, stamp);
    } catch (cause) {
      // The wipe goes ahead. It only cannot be resumed.
      this.#report(cause, prefix);
    }
    this.#finishInBackground(prefix);
  }

  #finishInBackground(prefix: string): void {
    this.#zone.runOutsideAngular(() => {
      this.finish(prefix).catch((cause) => this.#report(cause, prefix));
    });
  }

  /** Gives false if the wipe was finished before. */
  async #wipe(prefix: string, stamp: string): Promise<boolean> {
    const database = this.#database;
    // Deleting needs no room, so it has a transaction of its own.
    const hasWiped = await database.transact('delete', async (transaction) => {
      // What was written since the wipe was finished has to stay.
      const isDue = !(await finishedStamps(transaction)).includes(stamp);
      if (!isDue) return false;
      transaction.deleteAll([prefix]);
      transaction.deleteAll([SHARED_PREFIX]);
      return true;
    });
    if (!hasWiped) return false;
    try {
      await database.transact('write', (transaction) => noteFinished(transaction, stamp));
    } catch (error) {
      // On full storage, nothing new is written that a second wipe could take.
      if (!isQuotaExceededError(error)) throw error;
    }
    return true;
  }

  #report(cause: unknown, key: string): void {
    this.#events.report(toStorageError(cause, key));
  }
}

export const NAMESPACE_WIPES: InjectionToken<NamespaceWipes> = /* @__PURE__ */ new InjectionToken(
  'NAMESPACE_WIPES',
  { factory: () => new NamespaceWipes() },
);

async function noteFinished(transaction: Transaction, stamp: string): Promise<void> {
  const stamps = new Set(await finishedStamps(transaction)).add(stamp);
  transaction.put(FINISHED_KEY, JSON.stringify([...stamps].slice(-FINISHED_LIMIT)));
}

async function finishedStamps(transaction: Transaction): Promise<string[]> {
  return parseList(await transaction.get(FINISHED_KEY), isText) ?? [];
}
