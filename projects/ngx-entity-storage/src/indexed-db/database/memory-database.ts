import { NEVER } from 'rxjs';
import { Turns } from '../../storage/timing/turns';
import { Backend, Key, KeyValue, Transaction, Work } from './backend';

/** Values in memory. Transactions take turns, and use no timers. */
export class MemoryDatabase {
  #values: ReadonlyMap<string, KeyValue> = new Map();
  readonly #turns = new Turns();

  /** Twice the length of all stored text. */
  get usedBytes(): number {
    return bytesOf(this.#values);
  }

  /** @param beforeCommit Is given the size after a change, and can throw to refuse it. */
  transact<R>(work: Work<R>, beforeCommit?: (usedBytes: number) => void): Promise<R> {
    return this.#turns.takeAsync(async () => {
      const transaction = new MemoryTransaction(this.#values);
      const outcome = await work(transaction);
      if (transaction.hasWritten) beforeCommit?.(bytesOf(transaction.values));
      this.#values = transaction.values;
      return outcome;
    });
  }
}

/** The backend where there is no IndexedDB. No other tab shares it. */
export function createMemoryBackend(): Backend {
  const memory = new MemoryDatabase();
  return {
    isPersistent: false,
    changes: NEVER,
    transact: (_mode, work) => memory.transact(work),
    tellOtherTabs: () => undefined,
  };
}

/** Works on a copy of the values. */
class MemoryTransaction implements Transaction {
  readonly values: Map<string, KeyValue>;
  hasWritten = false;

  constructor(values: ReadonlyMap<string, KeyValue>) {
    this.values = new Map(values);
  }

  get(key: Key): Promise<unknown> {
    return Promise.resolve(this.values.get(JSON.stringify(key))?.value);
  }

  getAll(start: Key): Promise<KeyValue[]> {
    return Promise.resolve(this.#valuesUnder(start));
  }

  put(key: Key, value: unknown): void {
    this.hasWritten = true;
    this.values.set(JSON.stringify(key), { key, value });
  }

  delete(key: Key): void {
    this.hasWritten = true;
    this.values.delete(JSON.stringify(key));
  }

  deleteAll(start: Key): void {
    for (const { key } of this.#valuesUnder(start)) this.delete(key);
  }

  #valuesUnder(start: Key): KeyValue[] {
    const all = [...this.values.values()];
    return all.filter(({ key }) => start.every((part, index) => part === key[index]));
  }
}

function bytesOf(values: ReadonlyMap<string, KeyValue>): number {
  let length = 0;
  for (const { value } of values.values()) length += String(value).length;
  return 2 * length;
}
