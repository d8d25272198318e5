export interface Part {
  readonly id: number;
  readonly name: string;
  readonly quantity: number;
}

/** One page of the catalogue, in the order of the ids. */
export interface PartPage {
  readonly parts: readonly Part[];
  readonly total: number;
  /** The cursor for the next page, or null on the last. */
  readonly after: number | null;
}
