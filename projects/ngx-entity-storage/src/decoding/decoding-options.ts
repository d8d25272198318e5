import { Schema } from './schema';

/**
 * Turns values into text and back. `JSON`, superjson and devalue fit as they are.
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
  /** Milliseconds that data lives after its last write. */
  readonly ttl?: number;
}
