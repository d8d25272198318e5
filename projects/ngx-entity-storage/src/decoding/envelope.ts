/** What is known about stored data besides the data. For an array, a list has one entry a row. */
export interface Header {
  readonly version?: number | number[];
  readonly expires?: number | (number | undefined)[];
  readonly order?: number;
}

// The payload is joined in as text, so the header can be read whatever the codec writes.
const ENVELOPE = /^\s*\{\s*"@nes"\s*:\s*(\{[^}]*\})\s*,\s*"data"\s*:(.*)\}\s*$/s;

/** Stored text for a payload. Data of version 1 that never expires stays as it is. */
export function wrap({ order, version, expires }: Header, payload: string): string {
  const header = JSON.stringify({ order, version: version === 1 ? undefined : version, expires });
  return header === '{}' && !ENVELOPE.test(payload)
    ? payload
    : `{"@nes":${header},"data":${payload}}`;
}

export function unwrap(text: string): [header: Header, payload: string] {
  const match = ENVELOPE.exec(text);
  // Text that was seeded from a file can start with a byte-order mark.
  return match ? [JSON.parse(match[1]) as Header, match[2]] : [{}, text.replace(/^\ufeff/, '')];
}
