import { StorageError } from '../storage/storage-error';

/** One stored entity or value, readable or not. */
export interface Row<T> {
  /** The codec's output, which holds all that is stored, even fields that the schema strips. */
  raw: unknown;
  version: number;
  expires?: number;
  /** `raw` as the codec writes it, once that has been needed. */
  text?: string;
  /** The schema's output. Absent if there is a fault. */
  value?: T;
  /** Why the row is hidden. */
  fault?: StorageError;
  /** The row as it is stored, while its migration or first expiry exists only in memory. */
  original?: Row<T>;
  /** An entity's id, as text. */
  id?: string;
  /** An entity's place in the records layout. */
  order?: number;
}

export function isExpired({ expires }: Row<unknown>): boolean {
  return expires !== undefined && expires <= Date.now();
}
