/** What a write needs in order to be checked against the server. Only `withReadBack()` makes one. */
export interface ReadBackPlan {
  /** For an edit, each field that the user changed, with the value that it had. Null is also none. */
  readonly was?: Readonly<Record<string, unknown>>;
  /** The fields in which `retry` with `force` lets the user's value win. */
  readonly forcedFields?: readonly string[];
  /** How often an edit was refused as a conflict, and merged again. */
  readonly merges?: number;
  /** For a create, how its row is found. */
  readonly lookup?: Lookup;
  /** True once a create has been given another body than the one that may have been made. */
  readonly hasNewBody?: boolean;
  /** True from the first try whose outcome is not known. */
  readonly mayBeMade?: boolean;
  /** When the latest try left, for as long as nothing has come of it. */
  readonly leftAt?: number;
  /** Tells the last request from a different one, which needs another `Idempotency-Key`. */
  readonly requestHash?: number;
}

export interface Lookup {
  /** The field whose value tells the row. */
  readonly field: string;
  /** Without a query, the row is read by its id. */
  readonly query?: string;
  /** Why there is no query, if `findCreated` has failed. */
  readonly problem?: string;
}

/** A field that both the user and somebody else have changed. */
export interface FieldConflict {
  /** The name of the field. */
  readonly field: string;
  /** The value that the user saw. It is null if there was none. */
  readonly was: unknown;
  /** The user's value. */
  readonly mine: unknown;
  /** The server's value. */
  readonly theirs: unknown;
}
