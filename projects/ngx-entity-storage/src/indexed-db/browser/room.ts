import { Transaction, Work } from '../database/backend';

const RESERVE_KEY = ['@nes/reserve'];
const PROBE_KEY = ['@nes/probe'];

const RESERVE_BYTES = 524_288;

/**
 * Chromium keeps a value of this size in a file of its own. That takes no room if it is refused,
 * and none once it is deleted.
 */
export const LARGE_VALUE_BYTES = 65_536;

/** The most that is written in small values without a probe. */
export const UNPROBED_BYTES = 131_072;

/**
 * Keeps room for removals. Browsers refuse any write to full storage, and a removal has to write a
 * little. So every other write needs a reserve of padding to be stored, which a removal can delete.
 *
 * Chromium writes small values before it checks the quota, and they take up room for a long time
 * even if it refuses them. So a write that could use up the reserve that way first stores a probe.
 */
export class Room {
  readonly #commit: (work: Work<void>) => Promise<void>;
  #state: 'unknown' | 'reserved' | 'full' = 'unknown';

  constructor(commit: (work: Work<void>) => Promise<void>) {
    this.#commit = commit;
  }

  /** Rejects if storage is too full for the reserve, or is as full as when it refused a write. */
  async requireReserve(): Promise<void> {
    if (this.#state === 'reserved') return;
    await this.#commit(restoreReserve);
    if (this.#state === 'full') await this.probe(LARGE_VALUE_BYTES);
    this.#state = 'reserved';
  }

  /** Rejects if storage has no room for this much. */
  async probe(bytes: number): Promise<void> {
    await this.#commit(async (transaction) => transaction.put(PROBE_KEY, createPadding(bytes)));
    await this.#commit(async (transaction) => transaction.delete(PROBE_KEY));
  }

  releaseReserve(): Promise<void> {
    this.markFull();
    return this.#commit(async (transaction) => transaction.delete(RESERVE_KEY));
  }

  markFull(): void {
    this.#state = 'full';
  }

  /** For when another tab may have released the reserve, or the database is a new one. */
  forgetReserve(): void {
    if (this.#state === 'reserved') this.#state = 'unknown';
  }
}

async function restoreReserve(transaction: Transaction): Promise<void> {
  const reserve = await transaction.get(RESERVE_KEY);
  // A tab that closed in the middle of a probe has left it behind.
  transaction.delete(PROBE_KEY);
  if (!ArrayBuffer.isView(reserve)) transaction.put(RESERVE_KEY, createPadding(RESERVE_BYTES));
}

/** At least this many bytes that a browser cannot compress. */
function createPadding(size: number): Uint8Array {
  const block = crypto.getRandomValues(new Uint8Array(LARGE_VALUE_BYTES));
  const padding = new Uint8Array(Math.ceil(size / block.length) * block.length);
  // Browsers compress with Snappy, which looks no further back than one block.
  for (let start = 0; start < padding.length; start += block.length) padding.set(block, start);
  return padding;
}
