import { isSameJson } from '../../http/json';
import { kindOf } from '../../http/writes/write';
import { fieldOf } from '../../store/entity-id';
import { RowsById, StoredRow } from '../../store/stored-row';
import { Entry, hasLeft } from '../entries/entry';
import { isTempId } from '../ids/temp-id';

/**
 * Finds the row that a create has probably made, while its answer is still missing. A list can
 * bring that row first, and the page would show it beside the pending one.
 */
export class Twins<T> {
  /** The rows as they were when a create first left. An older row with its fields is no twin. */
  #before?: { readonly id: string; readonly rows: RowsById<T> };

  noteLeaving(create: Entry, rows: RowsById<T>): void {
    this.#before = { id: create.id, rows };
  }

  /** The id of the twin of the write at the head of the queue, if it has one. */
  idOfTwin(head: Entry | undefined, rows: RowsById<T>): string | undefined {
    if (!head || !hasLeft(head) || !mayGetTwin(head)) return undefined;
    // It has left before this page was loaded. No rows may only mean that the store is opening.
    if (this.#before?.id !== head.id && rows.size > 0) this.noteLeaving(head, rows);
    const before = this.#before?.rows;
    if (!before || before === rows) return undefined;

    for (const row of rows.values()) {
      if (!before.has(row.id) && repeatsFields(row, head.body)) return row.id;
    }
    return undefined;
  }
}

/** A create with its own id takes the place of its row. */
export function mayGetTwin(entry: Entry): boolean {
  return kindOf(entry) === 'create' && isTempId(entry.entityId);
}

/** A field that the server does not give back, such as a password, says nothing. */
function repeatsFields<T>({ raw, value }: StoredRow<T>, body: object = {}): boolean {
  const shared = Object.entries(body).filter(([name]) => fieldOf(raw, name) !== undefined);
  const isRepeated = ([name, sent]: [string, unknown]): boolean =>
    isSameJson(sent, fieldOf(raw, name)) || isSameJson(sent, fieldOf(value, name));
  return shared.length > 0 && shared.every(isRepeated);
}
