// A removal has to write a little, and browsers refuse any write to full storage. So every other
// write sees to it that a block of padding is stored, which a removal can delete to make room.

export const RESERVE_KEY = ['@nes/reserve'];

/** Chromium keeps a value this large in a file of its own, whose room is free once it is deleted. */
const RESERVE_BYTES = 262_144;

/** The most that `getRandomValues` fills in one call. */
const RANDOM_BYTES_LIMIT = 65_536;

/** Random bytes, since browsers compress what they store. */
export function createReserve(): Uint8Array {
  const bytes = new Uint8Array(RESERVE_BYTES);
  for (let start = 0; start < RESERVE_BYTES; start += RANDOM_BYTES_LIMIT) {
    crypto.getRandomValues(bytes.subarray(start, start + RANDOM_BYTES_LIMIT));
  }
  return bytes;
}
