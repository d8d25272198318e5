import { RowChanges } from '../../entities/rows/entity-row';
import { isQuotaExceededError } from '../../storage/storage-error';
import { StorageLink } from '../../storage/storage-link';
import { DatabaseWrite } from '../collection/batch';
import { NamespaceCollection } from '../collection/namespace-collection';
import { Replica } from '../collection/replica';
import { Database } from '../database/database';
import { LocalStorageMove } from './local-storage-move';

/** One store's moves from local storage. One that does not fit waits for the next opening. */
export class Moves<T> {
  readonly #link: StorageLink;
  readonly #database: Database;
  readonly #postponedByPrefix = new Map<string, LocalStorageMove<T>>();

  constructor(link: StorageLink, database: Database) {
    this.#link = link;
    this.#database = database;
  }

  /** Gives true if the database has changed. */
  async run(replica: Replica<T>): Promise<boolean> {
    const move = new LocalStorageMove(replica, this.#link, this.#database);
    try {
      const hasMoved = await move.run();
      this.#postponedByPrefix.delete(replica.prefix);
      return hasMoved;
    } catch (error) {
      if (!isQuotaExceededError(error)) throw error;
      // The store still opens, since only then can the application make room.
      this.#postponedByPrefix.set(replica.prefix, move);
      this.#link.report(error);
      return false;
    }
  }

  /** What the write removes also leaves local storage, if a postponed move has left it there. */
  async write(collection: NamespaceCollection<T>, write: DatabaseWrite<T>): Promise<void> {
    const { mode } = write;
    let changes: RowChanges<T> | undefined;
    await collection.write({ mode, plan: (draft) => (changes = write.plan(draft)) });
    if (changes) this.#postponedByPrefix.get(collection.prefix)?.discardRemovedRows(changes, mode);
  }
}
