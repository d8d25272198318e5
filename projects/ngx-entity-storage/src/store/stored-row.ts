/** A valid entity, as a store holds it. Only a `RowDecoder` makes one. */
export interface StoredRow<T> {
  /** The entity's id, as text. */
  readonly id: string;
  /** The entity as the application sees it: the schema's output. */
  readonly value: T;
  /** All that is stored, even fields that the schema strips. */
  readonly raw: unknown;
  /** When the row expires, in a store with a `ttl`. */
  readonly expires?: number;
}

/** Rows by id, in the order of the list. */
export type RowsById<T> = ReadonlyMap<string, StoredRow<T>>;

export const NO_ROWS: RowsById<never> = /* @__PURE__ */ new Map<string, never>();

/** The new row for each id, or undefined to remove it. */
export type ChangesById<T> = ReadonlyMap<string, StoredRow<T> | undefined>;

/** Applies a store's codec, schema and migrations. It never touches storage. */
export interface RowDecoder<T> {
  readonly idKey: string;
  readonly version: number;
  /** The row for an entity. It throws `'invalid'` if the store would refuse the entity. */
  accept(entity: unknown): StoredRow<T>;
  /** A row for an entity that the store would refuse. It can be shown, but not stored. */
  unchecked(id: string, entity: object): StoredRow<T>;
  /** An entity of an older version in the current one. It throws what a migration throws. */
  upgrade(entity: object, fromVersion: number): unknown;
  /** A row's entity, for a caller to keep and edit. */
  copy(row: StoredRow<T>): T;
  /** A row's data as the codec writes it. */
  textOf(row: StoredRow<T>): string;
  /** Whether two rows hold the same data. */
  isSame(a: StoredRow<T>, b: StoredRow<T>): boolean;
}
