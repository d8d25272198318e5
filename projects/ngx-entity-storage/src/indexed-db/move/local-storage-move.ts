import { editedText } from '../../entities/array/edit-array';
import { RecordsCollection } from '../../entities/records/records-collection';
import { EntityRow, RowChanges, WriteMode } from '../../entities/rows/entity-row';
import { EntityTable } from '../../entities/rows/entity-table';
import { toStorageError } from '../../storage/storage-error';
import { StorageLink } from '../../storage/storage-link';
import { ALL_KEYS } from '../../storage/notices/storage-notice';
import { Draft } from '../collection/draft';
import { Replica } from '../collection/replica';
import { Transaction } from '../database/backend';
import { Database } from '../database/database';
import { isText, parseList } from '../database/stored-list';
import { planMove } from './plan-move';

/** Takes over a collection from local storage, in either layout. It can be cut off at any step. */
export class LocalStorageMove<T> {
  readonly #replica: Replica<T>;
  readonly #link: StorageLink;
  readonly #database: Database;
  readonly #table: EntityTable<T>;
  /** The records layout reads an array too. */
  readonly #local: RecordsCollection<T>;

  constructor(replica: Replica<T>, link: StorageLink, database: Database) {
    const { prefix, decoder } = replica;
    const { storage, key, report } = link;
    const table = new EntityTable(decoder);
    this.#replica = replica;
    this.#link = link;
    this.#database = database;
    this.#table = table;
    this.#local = new RecordsCollection({ storage, prefix, key, decoder, table, report });
  }

  /** Gives true if the database has changed. Rows leave local storage only after the commit. */
  async run(): Promise<boolean> {
    const { pages } = this.#replica;
    let rows = this.#readLocalRows();
    let hasStored = false;
    if (rows.length > 0) {
      hasStored = await this.#replica.store('write', (transaction) => {
        // They are read again, since the namespace may have been cleared while the database opened.
        rows = pages.newerVersionFault() ? [] : this.#readLocalRows();
        return rows.length > 0 ? this.#draft(transaction, rows) : new Draft(pages);
      });
    }
    // On the memory fallback, local storage holds the only lasting copy.
    if (this.#database.isPersistent) this.#removeLocalRows(rows);
    return hasStored;
  }

  /** Removes the rows that a write has done away with, so that no later move brings them back. */
  discardRemovedRows(changes: RowChanges<T>, mode: WriteMode): void {
    const isRemoved = (id: string): boolean =>
      mode !== 'merge' || (changes.has(id) && !changes.get(id));
    try {
      const ids = this.#readLocalRows().map((row) => row.id);
      const removals = new Map(ids.filter(isRemoved).map((id) => [id, undefined]));
      if (removals.size > 0) this.#link.finishWrite(this.#local.write(removals, 'merge'));
    } catch (cause) {
      throw toStorageError(cause, this.#link.key);
    }
  }

  #readLocalRows(): EntityRow<T>[] {
    this.#local.sync(ALL_KEYS);
    return this.#table.list();
  }

  async #draft(transaction: Transaction, localRows: readonly EntityRow<T>[]): Promise<Draft<T>> {
    const { keys, pages, decoder } = this.#replica;
    const stamp = this.#database.newStamp();
    const storedList = await transaction.get(keys.moved);
    const movedBefore = parseList(storedList, isText);
    if (storedList !== undefined && !movedBefore) {
      transaction.put(keys.copy(stamp, 0), storedList);
      this.#link.report(decoder.fault('corrupt', 'the list of moved rows cannot be read'));
    }

    const draft = new Draft(pages);
    const { rows, conflicts, moved } = planMove(localRows, draft, movedBefore ?? [], decoder);
    draft.apply(rows, 'merge');
    transaction.put(keys.moved, JSON.stringify(moved));
    if (conflicts.length > 0) {
      transaction.put(keys.copy(stamp, 1), editedText(conflicts, decoder));
      const ids = conflicts.map((row) => row.id).join(', ');
      const problem = `local storage has other data for the ids ${ids}, which is set aside`;
      this.#link.report(decoder.fault('corrupt', problem));
    }
    return draft;
  }

  /** Removes the rows that were moved or have expired. Those that cannot be read stay. */
  #removeLocalRows(movedRows: readonly EntityRow<T>[]): void {
    const { decoder } = this.#replica;
    const movedById = new Map(movedRows.map((row) => [row.id, row]));
    const isMoved = (row: EntityRow<T>): boolean => {
      const moved = movedById.get(row.id);
      return moved !== undefined && decoder.isSame(moved, row);
    };
    try {
      // If an old tab has written in the meantime, the next opening goes through the rows again.
      if (!this.#readLocalRows().every(isMoved)) return;
      this.#link.finishWrite(this.#local.write(new Map(), 'replace'));
    } catch (error) {
      // The rows are in both places, and the next opening removes them.
      this.#link.report(error);
    }
  }
}
