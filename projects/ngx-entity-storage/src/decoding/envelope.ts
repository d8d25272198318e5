/** What is known about stored data besides the data. For an array, a list has one entry a row. */
export interface Header {
  readonly version?: number | number[];
  readonly expires?: number | (number | undefined)[];
  readonly order?: number;
}

/** The header of a single value or record. */
export interface RowHeader extends Header {
  readonly version?: number;
  readonly expires?: number;
}

export interface Envelope {
  readonly header: Header;
  /** The codec's text. */
  readonly payload: string;
}

// The payload is joined in as text, so the header can be read whatever the codec writes.
const ENVELOPE = /^\s*\{\s*"@nes"\s*:\s*(\{[^}]*\})\s*,\s*"data"\s*:(.*)\}\s*$/s;

/** Text that was seeded from a file can start with one. */
const BYTE_ORDER_MARK = /^\ufeff/;

/** Stored text for a payload. Data of version 1 that never expires stays as it is. */
export function wrap({ order, version, expires }: Header, payload: string): string {
  const header = JSON.stringify({ order, version: version === 1 ? undefined : version, expires });
  const needsEnvelope = header !== '{}' || ENVELOPE.test(payload);
  return needsEnvelope ? `{"@nes":${header},"data":${payload}}` : payload;
}

/** Takes stored text apart. It throws if the header is damaged. */
export function unwrap(text: string): Envelope {
  const match = ENVELOPE.exec(text);
  if (!match) return { header: {}, payload: text.replace(BYTE_ORDER_MARK, '') };
  return { header: JSON.parse(match[1]) as Header, payload: match[2] };
}

/** Whether any of the data is of a later version than this one. */
export function isNewerThan({ version = 1 }: Header, current: number): boolean {
  return Array.isArray(version) ? version.some((each) => each > current) : version > current;
}

/** The header of one row of an array. */
export function headerOfRow({ version, expires }: Header, index: number): RowHeader {
  return { version: entryAt(version, index), expires: entryAt(expires, index) };
}

/** The header of every row of an array, or undefined if they differ. */
export function sharedHeader(header: Header): RowHeader | undefined {
  const rowsDiffer = Array.isArray(header.version) || Array.isArray(header.expires);
  return rowsDiffer ? undefined : headerOfRow(header, 0);
}

/** The header of an array. A field is a list only if the rows differ in it. */
export function headerOfRows(rows: readonly { version: number; expires?: number }[]): Header {
  const { version, expires } = rows[0] ?? {};
  const shareVersion = rows.every((row) => row.version === version);
  const shareExpiry = rows.every((row) => row.expires === expires);
  return {
    version: shareVersion ? version : rows.map((row) => row.version),
    expires: shareExpiry ? expires : rows.map((row) => row.expires),
  };
}

function entryAt(field: Header['expires'], index: number): number | undefined {
  const entry = Array.isArray(field) ? field[index] : field;
  // JSON writes a missing entry as null.
  return entry ?? undefined;
}
