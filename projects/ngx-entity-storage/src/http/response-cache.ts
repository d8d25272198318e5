import { signal } from '@angular/core';
import { StoredRow as EntityRow } from '../store/stored-row';
import { ChangesById as RowChanges } from '../store/stored-row';
import { LiveCollection } from './store-bridge';
import { RowsById as Rows } from '../store/stored-row';
import { keyPrefix } from '../storage/keys';
import { Fetch, parseFetches, withFetch } from './fetch-log';
import { expectOlderAnswers, Flight, land, reconcile, SameRow } from './flights';

/** Where the data of the latest read came from. */
export interface CacheStatus {
  /** `'none'` means that nothing is known, which is not the same as an empty list. */
  readonly source: 'network' | 'cache' | 'none';
  /** When the server gave the data, in milliseconds since 1970. */
  readonly fetchedAt: number | null;
  /** Why the latest read did not get the server's data, or null. */
  readonly error: unknown;
}

/** Answers that the store had no room for, and what the store held at the time. */
interface Unsaved<T> {
  readonly rows: Rows<T>;
  readonly stored: Rows<T>;
}

/** One service's cache in one namespace. While the namespace is null, it keeps nothing. */
export class ResponseCache<T extends object> {
  /** Undefined until a read has ended. */
  readonly status = signal<CacheStatus | undefined>(undefined);
  /** Oldest first. */
  readonly flights = new Set<Flight<T>>();
  readonly #unsaved = signal<Unsaved<T> | undefined>(undefined);
  readonly #collection: LiveCollection<T>;
  readonly #logKey: string;
  readonly #same: SameRow<T> = (a, b) => (a && b ? this.#collection.decoder.isSame(a, b) : a === b);

  constructor(
    readonly prefix: string | null,
    collection: LiveCollection<T>,
    url: string,
  ) {
    this.#collection = collection;
    this.#logKey = prefix + keyPrefix('http', collection.link.key) + url;
  }

  get isCurrent(): boolean {
    return this.prefix !== null && this.prefix === this.#collection.link.prefix();
  }

  /** The rows by id, with those of `ids` fresh from storage. Without `ids`, all are in order. */
  rows(ids?: readonly string[]): Rows<T> {
    if (!this.isCurrent) return new Map();
    const stored = this.#collection.read(ids);
    return this.#withUnsaved(ids?.length ? stored : this.#inOrder());
  }

  /** One row, even if the namespace is no longer the current one. */
  row(id: string): EntityRow<T> | undefined {
    if (this.isCurrent || this.prefix === null) return this.rows([id]).get(id);
    try {
      let row: EntityRow<T> | undefined;
      const plan = (stored: Rows<T>): RowChanges<T> => ((row = stored.get(id)), new Map());
      this.#collection.write({ kind: 'merge', ids: [id], namespace: this.prefix, plan });
      return row;
    } catch {
      // The write that follows reports storage that cannot be read.
      return undefined;
    }
  }

  /** Notes that a request leaves. A read passes the rows that it has seen. */
  depart(expected?: Flight<T>['expected']): Flight<T> {
    const flight = { askedAt: Date.now(), expected, overtaken: new Set<string>() };
    this.flights.add(flight);
    return flight;
  }

  /** Stores what is still news in an answer, and returns it. `saved` is false if only shown. */
  store(flight: Flight<T>, changes: RowChanges<T>, whole = false): [RowChanges<T>, saved: boolean] {
    if (flight.dropped || flight.outdated || this.prefix === null) return [new Map(), false];
    const { decoder } = this.#collection;
    let news = changes;
    let saved = true;
    const plan = (stored: Rows<T>): RowChanges<T> => {
      if (flight.expected) expectOlderAnswers(flight, this.fetches(), stored, decoder);
      news = reconcile(flight, changes, this.#withUnsaved(stored), whole, this.#same);
      land(this.flights, flight, news, whole);
      return news;
    };
    try {
      const kind = whole ? 'replace' : 'merge';
      this.#collection.write({ kind, ids: [...changes.keys()], namespace: this.prefix, plan });
    } catch (error) {
      // A good response is never an error. It is shown from memory instead.
      this.#collection.link.report(error);
      saved = false;
    }
    if ((saved && (whole || !this.#unsaved())) || !this.isCurrent) {
      this.#unsaved.set(undefined);
    } else {
      const rows = withChanges(whole ? new Map() : this.rows([]), news);
      this.#unsaved.set({ rows, stored: this.#inOrder() });
    }
    return [news, saved];
  }

  fetches(): Fetch[] {
    try {
      return parseFetches(this.#collection.link.storage.getItem(this.#logKey));
    } catch {
      // The store reports storage that cannot be read.
      return [];
    }
  }

  log(fetch: Fetch): void {
    const { link } = this.#collection;
    try {
      link.storage.setItem(this.#logKey, JSON.stringify(withFetch(this.fetches(), fetch)));
    } catch (error) {
      // The entities are stored. Only their age, or which of them answer a query, is not.
      link.report(error);
    }
  }

  /** Forgets all that is in memory or on its way, after `clearNamespace`. */
  drop(): void {
    for (const flight of this.flights) flight.dropped = flight.silent = true;
    this.#unsaved.set(undefined);
    this.status.set(undefined);
  }

  #inOrder(): Rows<T> {
    return new Map(this.#collection.store.rows());
  }

  /** Lays the unsaved answers over the store, except where the store has changed since. */
  #withUnsaved(stored: Rows<T>): Rows<T> {
    const unsaved = this.#unsaved();
    if (!unsaved) return stored;
    const changed = [...stored.keys(), ...unsaved.stored.keys()]
      .filter((id) => !this.#same(stored.get(id), unsaved.stored.get(id)))
      .map((id) => [id, stored.get(id)] as const);
    return withChanges(unsaved.rows, new Map(changed));
  }
}

function withChanges<T>(rows: Rows<T>, changes: RowChanges<T>): Rows<T> {
  const result = new Map<string, EntityRow<T>>(rows);
  changes.forEach((row, id) => (row ? result.set(id, row) : result.delete(id)));
  return result;
}
