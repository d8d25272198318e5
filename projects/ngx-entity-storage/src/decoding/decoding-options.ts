import { Schema } from './schema';

/**
 * Turns values into text and back. `JSON`, superjson and devalue fit as they are.
 *
 * A value that the codec would drop or garble throws `'invalid'`, with its path. For JSON that is a
 * `Map`, `Set`, `BigInt`, `NaN`, function, cycle, or `undefined` in an array. Nesting past 100
 * levels is refused too. As in JSON, `undefined` properties are left out, `toJSON` is honoured, and
 * a class's getters and `#private` fields are not stored.
 *
 * The codec is not stored with the data, so what it cannot parse of an earlier one's is
 * `'corrupt'`.
 *
 * @example
 * ```ts
 * const seen = storedSignal('seen', new Set<string>(), { codec: superjson });
 * ```
 */
export interface Codec {
  /** The text to store. If it throws, the write fails with `'invalid'`. */
  stringify(value: unknown): string;
  /** The value for stored text. If it throws, the text counts as `'corrupt'`. */
  parse(text: string): unknown;
}

/**
 * For each version above 1, the step that makes it from the version before. A step may declare
 * the type of its parameter, which is otherwise `Old`.
 *
 * If there is no room for the result, it is used from memory and the steps run again next time, so
 * keep them free of side effects. In the records layout a step must keep the id.
 *
 * A row whose step throws or is missing is hidden, and `errors$` reports `'version'`. While there
 * is such a row, opening stores no upgrade and moves no array, so that a corrected step finds the
 * data as it was. Removing the row by its id lets both go ahead.
 *
 * @example
 * ```ts
 * const migrations: Migrations = { 2: (row) => ({ ...row, tags: [] }) };
 * ```
 */
export type Migrations<Old = Record<string, unknown>> = Readonly<
  Record<number, ((old: Old) => unknown) | CallableFunction>
>;

/** How stored text becomes valid values, and back. */
export interface DecodingOptions<T, Old> {
  /** Checks what is loaded, and what is written after the codec's round trip. */
  readonly schema?: Schema<T>;
  /** The default is `JSON`. */
  readonly codec?: Codec;
  /** The version of the data that this application writes. Plain data is version 1. */
  readonly version?: number;
  /** For each version above 1, the step that makes its data from that of the one before. */
  readonly migrations?: Migrations<Old>;
  /**
   * Milliseconds that data lives after its last write.
   *
   * Data that was stored without an expiry gets one when it is first opened. A timer or the next
   * opening frees the room. The timer stands still while a device sleeps, so a signal then catches
   * up when the page is shown again or the store is read.
   */
  readonly ttl?: number;
}
