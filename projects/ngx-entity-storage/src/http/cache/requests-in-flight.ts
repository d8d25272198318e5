import { ChangesById, NO_ROWS, RowDecoder, RowsById, StoredRow } from '../../store/stored-row';
import { fingerprint } from '../log/fingerprint';
import { LoggedRead } from '../log/read-log';

/** A request that has left, and what has happened to the cache since. */
export type RequestInFlight<T> = ReadInFlight<T> | WriteInFlight;

export interface ReadInFlight<T> {
  readonly kind: 'read';
  /** The collection's URL. */
  readonly url: string;
  readonly askedAt: number;
  /** The rows when the read left. It expects to find them so, and any other is a newer write. */
  seen: SeenRows<T>;
  /** What older answers have stored since, which the read may replace all the same. */
  readonly expected: Map<string, StoredRow<T> | undefined>;
  /** The entities for which something newer is known. */
  readonly overtaken: Set<string>;
  /** True once a newer read has brought the whole list. */
  isOutdated: boolean;
}

type SeenRows<T> = Pick<RowsById<T>, 'get'>;

export interface WriteInFlight {
  readonly kind: 'write';
  readonly overtaken: Set<string>;
}

/** What an answer does to the cache. */
export interface AnswerChanges<T> {
  readonly changes: ChangesById<T>;
  /** `'store'`: the changes are all that the store is to hold. `'list'`: all of one URL's rows. */
  readonly extent: 'rows' | 'list' | 'store';
}

/** The requests that are on their way to one cache, so that a slow answer undoes nothing newer. */
export class RequestsInFlight<T> {
  /** Oldest first. */
  readonly #requests = new Set<RequestInFlight<T>>();
  readonly #decoder: RowDecoder<T>;
  /** An answer that an asynchronous store has planned, but does not show yet. */
  #beingStored?: AnswerChanges<T>;

  constructor(decoder: RowDecoder<T>) {
    this.#decoder = decoder;
  }

  startRead(url: string, seen: SeenRows<T>): ReadInFlight<T> {
    const read: ReadInFlight<T> = {
      kind: 'read',
      url,
      askedAt: Date.now(),
      seen,
      expected: new Map(),
      overtaken: new Set(),
      isOutdated: false,
    };
    if (this.#beingStored) expectChanges(read, this.#beingStored);
    this.#requests.add(read);
    return read;
  }

  startWrite(): WriteInFlight {
    const write: WriteInFlight = { kind: 'write', overtaken: new Set() };
    this.#requests.add(write);
    return write;
  }

  finish(request: RequestInFlight<T>): void {
    this.#requests.delete(request);
  }

  /** The changes of an answer that undo nothing newer. The other requests are told of them. */
  reconcile(
    request: RequestInFlight<T>,
    { changes, extent }: AnswerChanges<T>,
    current: RowsById<T>,
  ): ChangesById<T> {
    const replacesStore = extent === 'store';
    const result = new Map(changes);
    const ids = replacesStore ? [...changes.keys(), ...current.keys()] : changes.keys();
    for (const id of ids) {
      const row = current.get(id);
      if (!this.#hasChangedSince(request, id, row)) continue;
      if (replacesStore && row) result.set(id, row);
      else result.delete(id);
    }
    this.#beingStored = { changes: result, extent };
    this.#tellOthers(request, this.#beingStored);
    return result;
  }

  /** Must follow `reconcile`, once the cache shows those changes. */
  finishStoring(): void {
    this.#beingStored = undefined;
  }

  /**
   * Lets a read replace what an older read of another tab or service has stored meanwhile. The
   * fingerprint proves that the rows are that answer and nothing else, so no write is undone.
   */
  expectOlderAnswers(
    read: ReadInFlight<T>,
    loggedReads: readonly LoggedRead[],
    current: RowsById<T>,
  ): void {
    const { askedAt } = read;
    for (const older of loggedReads) {
      const endedMeanwhile = older.askedAt < askedAt && askedAt <= older.fetchedAt;
      if (!endedMeanwhile || !older.hash) continue;
      const ids = older.ids ?? [...current.keys()];
      const rows = ids.flatMap((id) => current.get(id) ?? []);
      if (fingerprint(rows, this.#decoder) !== older.hash) continue;

      const replacedStore = older.kind === 'list' && rows.length === current.size;
      const changes = new Map(ids.map((id) => [id, current.get(id)]));
      expectChanges(read, { changes, extent: replacedStore ? 'store' : 'rows' });
    }
  }

  /** Tells the reads that a row has only made room, and was not deleted. */
  expectEviction(id: string): void {
    for (const request of this.#requests) {
      if (request.kind === 'read') request.expected.set(id, undefined);
    }
  }

  #hasChangedSince(request: RequestInFlight<T>, id: string, row?: StoredRow<T>): boolean {
    if (request.overtaken.has(id)) return true;
    if (request.kind === 'write') return false;
    const expected = request.expected.has(id) ? request.expected.get(id) : request.seen.get(id);
    // A row that has merely expired was not removed by anybody.
    if (!row && expected && hasExpired(expected)) return false;
    return !isSameRow(this.#decoder, expected, row);
  }

  #tellOthers(answered: RequestInFlight<T>, { changes, extent }: AnswerChanges<T>): void {
    const overtake = ({ overtaken }: RequestInFlight<T>): void =>
      changes.forEach((_, id) => overtaken.add(id));

    let isOlder = true;
    for (const other of this.#requests) {
      if (other === answered) {
        isOlder = false;
      } else if (answered.kind === 'write') {
        // The server may have answered even a newer read before it made this write.
        if (isOlder || other.kind === 'read') overtake(other);
      } else if (other.kind === 'write') {
        continue;
      } else if (!isOlder) {
        expectChanges(other, { changes, extent });
      } else if (extent !== 'rows' && other.url === answered.url) {
        other.isOutdated = true;
      } else {
        overtake(other);
      }
    }
  }
}

/** Lets a read replace what an older answer stores. */
function expectChanges<T>(read: ReadInFlight<T>, { changes, extent }: AnswerChanges<T>): void {
  if (extent === 'store') {
    read.seen = NO_ROWS;
    read.expected.clear();
  }
  changes.forEach((row, id) => read.expected.set(id, row));
}

export function hasExpired({ expires = Infinity }: { readonly expires?: number }): boolean {
  return expires <= Date.now();
}

/** Whether two rows hold the same data, or are both absent. */
export function isSameRow<T>(
  decoder: RowDecoder<T>,
  row: StoredRow<T> | undefined,
  other: StoredRow<T> | undefined,
): boolean {
  return row === other || (!!row && !!other && decoder.isSame(row, other));
}
