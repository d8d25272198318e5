import { messageOf, StorageError, StorageErrorCode } from '../storage/storage-error';
import { copyJson } from './copy-json';
import { Codec, DecodingOptions } from './decoding-options';
import { checkOptions, warnOfDrift } from './dev-checks';
import { Header, unwrap } from './envelope';
import { findLoss } from './find-loss';
import { Row } from './row';
import { applySchema } from './schema';

declare const ngDevMode: unknown;

/** Applies one key's codec, migrations, schema and ttl. It never touches storage. */
export class Decoder<T> {
  readonly codec: Codec;
  readonly version: number;
  readonly #options: DecodingOptions<T, never>;

  constructor(
    readonly key: string,
    options: DecodingOptions<T, never>,
  ) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) checkOptions(key, options);
    this.codec = options.codec ?? JSON;
    this.version = options.version ?? 1;
    this.#options = options;
  }

  fault(code: StorageErrorCode, problem: string, cause?: unknown): StorageError {
    if (cause === undefined) return new StorageError(code, this.key, problem);
    return new StorageError(code, this.key, `${problem} (${messageOf(cause)})`, { cause });
  }

  /** Parses stored text. It throws `'version'` for a newer application's, else `'corrupt'`. */
  parse(text: string): [header: Header, raw: unknown] {
    try {
      const [header, payload] = unwrap(text);
      const newer = [header.version ?? 1].flat().some((version) => version > this.version);
      if (!newer) {
        const raw = this.codec.parse(payload);
        // That is what superjson makes of plain JSON.
        if (raw === undefined) throw new Error('the codec gives no value');
        return [header, raw];
      }
    } catch (cause) {
      throw this.fault('corrupt', 'the stored data cannot be parsed', cause);
    }
    throw this.fault('version', `the stored data is newer than version ${this.version}`);
  }

  /** The row for parsed data. One that cannot be used has a fault, and keeps its data as it was. */
  load(raw: unknown, version = 1, expires?: number): Row<T> {
    if (typeof expires !== 'number') expires = undefined;
    const stored: Row<T> = {
      raw,
      version,
      expires,
      text: undefined,
      value: undefined,
      id: undefined,
    };
    let row = stored;
    try {
      if (version !== this.version || (!expires && this.#expiry())) {
        row = this.#roundTrip(this.migrate(stored));
        row.expires = expires ?? row.expires;
        row.original = stored;
      }
    } catch (cause) {
      stored.fault = this.fault(
        'version',
        `the stored data cannot be migrated from version ${version}`,
        cause,
      );
      return stored;
    }
    try {
      row.value = applySchema(this.#options.schema, row.raw);
      return row;
    } catch (cause) {
      stored.fault = this.fault('corrupt', 'the stored data does not fit the schema', cause);
      return stored;
    }
  }

  /** The row for a value that is about to be written. It throws if that would not load again. */
  accept(value: unknown): Row<T> {
    try {
      const row = this.#roundTrip(value);
      row.value = applySchema(this.#options.schema, row.raw);
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        warnOfDrift(this.key, row, this.codec, this.#options.schema);
      }
      return row;
    } catch (cause) {
      throw this.fault('invalid', 'the value cannot be stored', cause);
    }
  }

  /** A row's data in the current version. It throws what a step throws. */
  migrate(row: Row<T>): unknown {
    // A step may edit its argument and then throw, so it gets a copy.
    let raw = this.#copyRaw(row);
    for (let version = row.version; version !== this.version;) {
      const step = this.#options.migrations?.[++version];
      if (!step) throw new Error(`migrations has no step ${version}`);
      raw = (step as (old: unknown) => unknown)(raw);
    }
    return raw;
  }

  textOf(row: Row<T>): string {
    return (row.text ??= this.codec.stringify(row.raw));
  }

  /** Whether two readable rows hold the same data. */
  isSame(a: Row<T>, b: Row<T>): boolean {
    try {
      return a === b || this.textOf(a) === this.textOf(b);
    } catch {
      // Some text parses but is too deep to be written again. To call it changed is harmless.
      return false;
    }
  }

  /** A row's value, for a caller to keep and edit. */
  copy(row: Row<T>): T {
    try {
      return applySchema(this.#options.schema, this.#copyRaw(row));
    } catch {
      // Reads never throw, not even for data too deep to copy or a schema that changed its mind.
      return row.value as T;
    }
  }

  #copyRaw(row: Row<T>): unknown {
    return this.codec === JSON ? copyJson(row.raw) : this.codec.parse(this.textOf(row));
  }

  #expiry(): number | undefined {
    const { ttl = Infinity } = this.#options;
    return ttl < Infinity ? Date.now() + ttl : undefined;
  }

  #roundTrip(value: unknown): Row<T> {
    let row: Row<T> | undefined;
    let failure: unknown;
    try {
      const text = this.codec.stringify(value);
      if (typeof text !== 'string') throw new Error('the codec gives no text');
      row = { raw: this.codec.parse(text), version: this.version, expires: this.#expiry(), text };
    } catch (error) {
      // It is thrown below, unless the path of its cause can be named.
      failure = error;
    }
    const loss = findLoss(value, row?.raw);
    if (loss) throw new Error(`the codec would lose value${loss}`);
    if (!row) throw failure;
    return row;
  }
}
