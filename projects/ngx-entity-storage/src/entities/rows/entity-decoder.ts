import { Decoder } from '../../decoding/decoder';
import { DecodingOptions } from '../../decoding/decoding-options';
import { RowHeader } from '../../decoding/envelope';
import { StorageError } from '../../storage/storage-error';
import { fieldOf, idText, requireId } from '../../store/entity-id';
import { ChangesById, RowDecoder, StoredRow } from '../../store/stored-row';
import { entityRow, EntityRow, hideRow, LoadedRow, plainRow, RowChanges } from './entity-row';

/** A decoder for rows that must have an id. */
export class EntityDecoder<T> extends Decoder<T> implements RowDecoder<T> {
  readonly idKey: string;

  constructor(options: DecodingOptions<T, never> & { key: string; idKey?: string }) {
    super(options.key, options);
    this.idKey = options.idKey ?? 'id';
  }

  override load(raw: unknown, header: RowHeader): LoadedRow<T> {
    // The usual row needs only its id. A page opens its stores before the engine has optimised
    // anything, and then each call and each object on the longer way shows in the time.
    const { version = 1, expires, order } = header;
    if (!this.hasSchemaOrTtl && version === this.version && expires === undefined) {
      const id = idText(fieldOf(raw, this.idKey));
      if (id) return plainRow(raw as T, id, version, order);
    }

    const row = super.load(raw, header);
    if (row.state === 'valid') {
      const id = this.#idOf(row.value ?? raw);
      if (id) return entityRow(row, id, order);
    } else if (typeof raw === 'object' && raw !== null) {
      // If a migration fails on what is not even an object, the migration is not at fault.
      return hideRow(row, this.#idOf(raw), row.fault);
    }
    const fault = this.fault('corrupt', `a stored row has no valid "${this.idKey}"`);
    return hideRow(row, undefined, fault);
  }

  override accept(entity: unknown): EntityRow<T> {
    const row = super.accept(entity);
    // An id that only the schema's default supplies would be another at each load.
    this.#requireIdOf(row.raw);
    return entityRow(row, this.#requireIdOf(row.value));
  }

  /** The rows for a batch, by id. Of two with one id, the later wins. */
  acceptAll(entities: readonly unknown[]): Map<string, EntityRow<T>> {
    if (!Array.isArray(entities)) throw this.fault('invalid', 'the entities must be an array');
    const rows = new Map<string, EntityRow<T>>();
    for (const entity of entities) {
      const row = this.accept(entity);
      rows.set(row.id, row);
    }
    return rows;
  }

  /** The changes that remove these entities. */
  acceptRemovals(ids: readonly unknown[]): RowChanges<T> {
    if (!Array.isArray(ids)) throw this.fault('invalid', 'the ids must be an array');
    const removals = new Map<string, undefined>();
    for (const id of ids) removals.set(requireId(id, this.key), undefined);
    return removals;
  }

  /** Changes that came through the store's interface. It throws for an unchecked row. */
  acceptChanges(changes: ChangesById<T>): RowChanges<T> {
    for (const row of changes.values()) {
      const isChecked = !row || 'state' in row;
      if (!isChecked) throw this.fault('invalid', `the entity ${row.id} has not been accepted`);
    }
    return changes as RowChanges<T>;
  }

  unchecked(id: string, entity: object): StoredRow<T> {
    return { id, value: entity as T, raw: entity };
  }

  /** The row for an entity with some of its fields changed. */
  merge(row: EntityRow<T>, changes: object): EntityRow<T> {
    this.#assertChanges(changes);
    const newId = fieldOf(changes, this.idKey) ?? row.id;
    if (idText(newId) !== row.id) {
      throw this.fault('invalid', `the update cannot change "${this.idKey}"`);
    }
    // The stored id keeps its type.
    const storedId = fieldOf(row.raw, this.idKey);
    return this.accept({ ...(row.raw as object), ...changes, [this.idKey]: storedId });
  }

  /** Changes for a later `merge`, which the caller's edits no longer reach. */
  copyChanges(changes: object): object {
    this.#assertChanges(changes);
    // The round trip leaves out the fields that are undefined, which `merge` removes.
    return { ...changes, ...(this.copyAsStored({ ...changes }) as object) };
  }

  duplicateFault(id: string): StorageError {
    return this.fault('corrupt', `the id ${id} is stored twice`);
  }

  #assertChanges(changes: unknown): void {
    if (typeof changes !== 'object' || !changes) {
      throw this.fault('invalid', 'the changes must be an object');
    }
  }

  #idOf(entity: unknown): string | undefined {
    return idText(fieldOf(entity, this.idKey));
  }

  #requireIdOf(entity: unknown): string {
    return requireId(fieldOf(entity, this.idKey), this.key, `"${this.idKey}"`);
  }
}
