import type { Key, Transaction } from '../../indexed-db/database/backend';
import type { ProvidedDatabase } from '../../indexed-db/provided-database';
import { isQuotaExceededError } from '../../storage/storage-error';
import { Copy, copyFromText, CopyHeader, copyToText, isOvertaken, surplusOf } from './copy';

const NAME = '@nes/saved';

/**
 * Copies in the database of `withIndexedDb()`. Each has its header stored apart too, so that
 * counting them reads no response.
 */
export class DatabaseShelf {
  readonly #database: ProvidedDatabase;

  constructor(database: ProvidedDatabase) {
    this.#database = database;
  }

  async get(prefix: string, url: string): Promise<Copy | undefined> {
    const text = await this.#database.transact('read', (tx) => tx.get(copyKey(prefix, url)));
    return copyFromText(text);
  }

  /**
   * Stores a copy, unless a later request's is there. On full storage the older half gives way.
   *
   * @param isWanted Asked in the transaction, since the user may sign out before that starts.
   */
  async put(prefix: string, url: string, copy: Copy, isWanted: () => boolean): Promise<void> {
    const write = async (transaction: Transaction, isFull: boolean): Promise<void> => {
      const others = await readHeaders(transaction, prefix);
      if (!isWanted() || isOvertaken(copy, others.get(url))) return;
      others.delete(url);
      const surplus = isFull ? olderHalfOf(others) : surplusOf(others, copy);
      for (const other of surplus) deleteCopy(transaction, prefix, other);
      transaction.put(headerKey(prefix, url), copyToText({ ...copy, json: 'null' }));
      transaction.put(copyKey(prefix, url), copyToText(copy));
    };
    try {
      await this.#database.transact('write', (transaction) => write(transaction, false));
    } catch (error) {
      if (!isQuotaExceededError(error)) throw error;
      await this.#database.transact('write', (transaction) => write(transaction, true));
    }
  }

  remove(prefix: string, url: string): Promise<void> {
    return this.#database.transact('delete', async (tx) => deleteCopy(tx, prefix, url));
  }

  clear(prefix: string): Promise<void> {
    return this.#database.transact('delete', async (tx) => tx.deleteAll([prefix, NAME]));
  }
}

function copyKey(prefix: string, url: string): Key {
  return [prefix, NAME, 'copy', url];
}

function headerKey(prefix: string, url: string): Key {
  return [prefix, NAME, 'header', url];
}

function deleteCopy(transaction: Transaction, prefix: string, url: string): void {
  transaction.delete(headerKey(prefix, url));
  transaction.delete(copyKey(prefix, url));
}

async function readHeaders(
  transaction: Transaction,
  prefix: string,
): Promise<Map<string, CopyHeader | undefined>> {
  const stored = await transaction.getAll([prefix, NAME, 'header']);
  return new Map(stored.map(({ key, value }) => [`${key.at(-1)}`, copyFromText(value)]));
}

function olderHalfOf(headers: ReadonlyMap<string, CopyHeader | undefined>): string[] {
  const orderOf = (url: string): number => headers.get(url)?.order ?? 0;
  const oldestFirst = [...headers.keys()].sort((a, b) => orderOf(a) - orderOf(b));
  return oldestFirst.slice(0, Math.ceil(headers.size / 2));
}
