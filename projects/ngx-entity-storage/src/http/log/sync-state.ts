/** How far the sync of a URL has come. It is stored in that URL's log, under these names. */
export interface SyncState {
  /** The sorted query of the option `params`. */
  readonly params: string;
  /** The store's `version`. It is null while only one tab has the rows, so no other trusts this. */
  readonly storeVersion: number | null;
  /** The store has at least so many of its rows. If it has fewer, something has wiped them. */
  readonly storedCount: number;
  /** The rows of the latest pass so far. */
  readonly loadedCount: number;
  /** While it is 0, the rows are only a part of the list. */
  readonly endedPasses: number;
  /** True while the store may have rows that other `params` have brought. */
  readonly hasOtherRows?: boolean;
  /** When the first of its rows expires. */
  readonly expires?: number;
  /** When the last pass began that left no deleted row behind. */
  readonly wholeAt?: number;
  /** What `changesQuery` gave. Without it, a pass is whole. */
  readonly changes?: { readonly query: string; readonly isLink: boolean };
  /** Set from the first stored page of a pass until its end. */
  readonly position?: PassPosition;
}

/** The page that a pass asks for next. */
export interface PassPosition {
  readonly query: string;
  readonly pageNumber: number;
  /** By the device's clock, which only decides when a whole pass is due. */
  readonly startedAt: number;
  /** By the server's clock, or null if its first answer did not tell. */
  readonly since: number | null;
  readonly beganEmpty: boolean;
}
