import { injectWarnOnce, WarnOnce } from '../storage/dev-warnings';
import { messageOf, StorageError, StorageErrorCode } from '../storage/storage-error';
import { copyJson } from './json/copy-json';
import { Codec, DecodingOptions } from './decoding-options';
import { DevChecks } from './dev-checks';
import { Header, isNewerThan, RowHeader, unwrap } from './envelope';
import { findLoss } from './json/find-loss';
import { Encodable, hiddenRow, Row, RowData, validRow, ValidRow } from './row';
import { applySchema } from './schema';

declare const ngDevMode: unknown;

export type ParseResult =
  { readonly state: 'parsed'; readonly header: Header; readonly raw: unknown } | UnusableText;

/** Text that is damaged, or that a newer version of the application wrote. */
export interface UnusableText {
  readonly state: 'corrupt' | 'newer';
  readonly fault: StorageError;
}

/** Applies one key's codec, migrations, schema and ttl. It never touches storage. */
export class Decoder<T> {
  readonly codec: Codec;
  readonly version: number;
  /** False if data of the current version is used just as it was parsed. */
  protected readonly hasSchemaOrTtl: boolean;
  readonly #options: DecodingOptions<T, never>;
  readonly #ttl: number;
  readonly #devChecks?: DevChecks<T>;

  /** @param warnOnce Needed outside an injection context. */
  constructor(
    readonly key: string,
    options: DecodingOptions<T, never>,
    warnOnce: WarnOnce = injectWarnOnce(),
  ) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      this.#devChecks = new DevChecks(key, options, warnOnce);
    }
    this.codec = options.codec ?? JSON;
    this.version = options.version ?? 1;
    this.#options = options;
    this.#ttl = options.ttl ?? Infinity;
    this.hasSchemaOrTtl = !!options.schema || this.#ttl < Infinity;
  }

  fault(code: StorageErrorCode, problem: string, cause?: unknown): StorageError {
    if (cause === undefined) return new StorageError(code, this.key, problem);
    return new StorageError(code, this.key, `${problem} (${messageOf(cause)})`, { cause });
  }

  /** The fault of data that a newer version of the application wrote. */
  newerDataFault(): StorageError {
    return this.fault('version', `the stored data is newer than version ${this.version}`);
  }

  parse(text: string): ParseResult {
    try {
      const { header, payload } = unwrap(text);
      if (isNewerThan(header, this.version)) {
        return { state: 'newer', fault: this.newerDataFault() };
      }
      const raw = this.codec.parse(payload);
      // That is what superjson makes of plain JSON.
      if (raw === undefined) throw new Error('the codec gives no value');
      return { state: 'parsed', header, raw };
    } catch (cause) {
      const fault = this.fault('corrupt', 'the stored data cannot be parsed', cause);
      return { state: 'corrupt', fault };
    }
  }

  /** The row for parsed data, migrated and checked. */
  load(raw: unknown, { version = 1, expires }: RowHeader): Row<T> {
    const stored = { raw, version, expires: typeof expires === 'number' ? expires : undefined };
    let current: RowData;
    try {
      current = this.#bringUpToDate(stored);
    } catch (cause) {
      const problem = `the stored data cannot be migrated from version ${version}`;
      return hiddenRow(stored, this.fault('version', problem, cause));
    }
    try {
      const value = applySchema(this.#options.schema, current.raw);
      return validRow(current, value, current === stored ? undefined : stored);
    } catch (cause) {
      const problem = 'the stored data does not fit the schema';
      return hiddenRow(stored, this.fault('corrupt', problem, cause));
    }
  }

  /** The row for a value that is about to be written. It throws if that would not load again. */
  accept(value: unknown): ValidRow<T> {
    const { schema } = this.#options;
    try {
      const data = this.#roundTrip(value, this.#newExpiry());
      const row = validRow(data, applySchema(schema, data.raw));
      this.#devChecks?.checkWrite(value, row);
      return row;
    } catch (cause) {
      throw this.fault('invalid', 'the value cannot be stored', cause);
    }
  }

  /** A copy of a value as it would come back from storage. It throws if any of it would be lost. */
  copyAsStored(value: unknown): unknown {
    try {
      return this.#roundTrip(value, undefined).raw;
    } catch (cause) {
      throw this.fault('invalid', 'the value cannot be stored', cause);
    }
  }

  /** Data of an older version in the current one. It throws what a migration throws. */
  upgrade(raw: unknown, fromVersion: number): unknown {
    // A step may edit its argument and then throw, so it gets a copy.
    let upgraded = this.#copyRaw({ raw });
    let version = fromVersion;
    while (version !== this.version) {
      version++;
      const step = this.#options.migrations?.[version] as ((old: unknown) => unknown) | undefined;
      if (!step) throw new Error(`migrations has no step ${version}`);
      upgraded = step(upgraded);
    }
    return upgraded;
  }

  textOf(data: Encodable): string {
    data.text ??= this.codec.stringify(data.raw);
    return data.text;
  }

  isSame(a: Encodable, b: Encodable): boolean {
    try {
      return a === b || this.textOf(a) === this.textOf(b);
    } catch {
      // Some text parses but is too deep to be written again. To call it changed is harmless.
      return false;
    }
  }

  /** A row's value, for a caller to keep and edit. */
  copy(row: Encodable & { readonly value: T }): T {
    try {
      return applySchema(this.#options.schema, this.#copyRaw(row));
    } catch {
      // Reads never throw, not even for data too deep to copy or a schema that changed its mind.
      return row.value;
    }
  }

  /** Migrates data, and gives it an expiry if it needs one. Data that needs neither is returned. */
  #bringUpToDate(stored: RowData): RowData {
    const lacksExpiry = !stored.expires && this.#ttl < Infinity;
    if (stored.version === this.version && !lacksExpiry) return stored;
    const upgraded = this.upgrade(stored.raw, stored.version);
    return this.#roundTrip(upgraded, stored.expires ?? this.#newExpiry());
  }

  #copyRaw(data: Encodable): unknown {
    return this.codec === JSON ? copyJson(data.raw) : this.codec.parse(this.textOf(data));
  }

  #newExpiry(): number | undefined {
    return this.#ttl < Infinity ? Date.now() + this.#ttl : undefined;
  }

  /** A value as it would come back from storage. It throws if the codec would lose any of it. */
  #roundTrip(value: unknown, expires: number | undefined): RowData {
    let text: string;
    let raw: unknown;
    try {
      text = this.codec.stringify(value);
      if (typeof text !== 'string') throw new Error('the codec gives no text');
      raw = this.codec.parse(text);
    } catch (error) {
      // The path of the part that is at fault says more than the codec's own error.
      assertNoLoss(value, undefined);
      throw error;
    }
    assertNoLoss(value, raw);
    return { raw, text, version: this.version, expires };
  }
}

function assertNoLoss(given: unknown, back: unknown): void {
  const loss = findLoss(given, back);
  if (loss) throw new Error(`the codec would lose value${loss}`);
}
