import { StorageError } from '../storage/storage-error';

/** Data that the codec can write. */
export interface Encodable {
  /** The codec's output, which holds all that is stored, even fields that the schema strips. */
  raw: unknown;
  /** `raw` as the codec writes it, once that has been needed. */
  text?: string;
}

/** The data of one entity or value, with what is stored about it. */
export interface RowData extends Encodable {
  readonly version: number;
  /** When it expires, in milliseconds since 1970. */
  readonly expires?: number;
}

/** One stored entity or value. */
export type Row<T> = ValidRow<T> | HiddenRow;

export interface ValidRow<T> extends RowData {
  readonly state: 'valid';
  /** The schema's output. */
  value: T;
  /** The data as it is stored, while its migration or first expiry exists only in memory. */
  readonly original?: RowData;
}

/** A row that cannot be used. It holds its data as that is stored. */
export interface HiddenRow extends RowData {
  readonly state: 'hidden';
  readonly fault: StorageError;
}

export function validRow<T>(data: RowData, value: T, original?: RowData): ValidRow<T> {
  const { raw, text, version, expires } = data;
  return { state: 'valid', raw, text, version, expires, value, original };
}

export function hiddenRow(data: RowData, fault: StorageError): HiddenRow {
  const { raw, text, version, expires } = data;
  return { state: 'hidden', raw, text, version, expires, fault };
}

/** A row's data as it is stored, before any upgrade in memory. */
export function storedDataOf(row: Row<unknown>): RowData {
  return row.state === 'valid' && row.original ? row.original : row;
}

export function isExpired({ expires }: { readonly expires?: number }): boolean {
  return expires !== undefined && expires <= Date.now();
}

/** While there is such a row, opening leaves the data as it was, for a corrected migration. */
export function failedToMigrate(row: Row<unknown>): boolean {
  return row.state === 'hidden' && row.fault.code === 'version';
}
