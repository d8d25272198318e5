/** What Chromium and Firefox give an origin: 5,242,880 UTF-16 units. */
export const BROWSER_QUOTA_BYTES = 10_485_760;

export function checkQuota(bytes: unknown): number {
  if (typeof bytes === 'number' && bytes >= 0) return bytes;
  if (typeof bytes === 'number') throw new RangeError(describeBadQuota(`${bytes}`));
  const given = bytes === null ? 'null' : `a value of type ${typeof bytes}`;
  throw new TypeError(describeBadQuota(given));
}

function describeBadQuota(given: string): string {
  return (
    `The quota must be a number of bytes, 0 or more, but got ${given}. ` +
    `Pass a number such as 1024, or leave it out for the browsers' ${BROWSER_QUOTA_BYTES}.`
  );
}

/** The bytes that an item takes up; none if it has no value. */
export function itemBytes(key: string, value: string | null): number {
  return value === null ? 0 : 2 * (key.length + value.length);
}

/** The error that this platform's own storage throws when it is full. */
export function quotaError(key: string): Error {
  const message = `Setting the value of '${key}' exceeded the quota.`;
  const { QuotaExceededError } = globalThis as { QuotaExceededError?: typeof DOMException };
  return QuotaExceededError
    ? new QuotaExceededError(message)
    : new DOMException(message, 'QuotaExceededError');
}
