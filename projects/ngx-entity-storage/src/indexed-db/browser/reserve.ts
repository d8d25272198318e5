// Browsers refuse any write to full storage, and a removal has to write a little. So every other
// write sees to it that a reserve of padding is stored, which a removal can delete to make room.
//
// Chromium writes small values before it checks the quota, and they take up room for a long time
// even if it refuses them. So a write that could use up the reserve that way first stores a probe.

export const RESERVE_KEY = ['@nes/reserve'];
export const PROBE_KEY = ['@nes/probe'];

/**
 * Chromium keeps a value of this size in a file of its own. That takes no room if it is refused,
 * and none once it is deleted.
 */
export const LARGE_VALUE_BYTES = 65_536;

export const RESERVE_BYTES = 524_288;

/** The most that is written in small values without a probe. */
export const UNPROBED_BYTES = 131_072;

/** At least this many bytes that a browser cannot compress. */
export function createPadding(size: number): Uint8Array {
  const block = crypto.getRandomValues(new Uint8Array(LARGE_VALUE_BYTES));
  const padding = new Uint8Array(Math.ceil(size / block.length) * block.length);
  // Browsers compress with Snappy, which looks no further back than one block.
  for (let start = 0; start < padding.length; start += block.length) padding.set(block, start);
  return padding;
}
