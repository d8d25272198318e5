import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';

const PATIENCE_MS = 40_000;

/** Reads until the value is the expected one, and fails with the last difference if it never is. */
export async function eventually<T>(read: () => T | Promise<T>, expected: T): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const actual = await read();
    try {
      return assert.deepEqual(actual, expected);
    } catch (error) {
      // Not yet is no failure until the deadline.
      if (Date.now() > deadline) throw error;
    }
    await pause(40);
  }
}
