import { Decoder } from '../decoding/decoder';
import { DecodingOptions } from '../decoding/decoding-options';
import { Row } from '../decoding/row';
import { fieldOf, idText, requireId } from '../store/entity-id';

/** A row that holds a valid entity. */
export type EntityRow<T> = Row<T> & { id: string; value: T };

/** A decoder for rows that must have an id. */
export class EntityDecoder<T> extends Decoder<T> {
  constructor(
    key: string,
    options: DecodingOptions<T, never>,
    readonly idKey: string,
  ) {
    super(key, options);
  }

  override load(raw: unknown, version?: number, expires?: number): Row<T> {
    const row = super.load(raw, version, expires);
    row.id = idText(fieldOf(row.value ?? raw, this.idKey));
    // If a migration fails on what is not even an object, it is not the migration that is at fault.
    if (!row.id && (!row.fault || Object(raw) !== raw)) {
      row.fault = this.fault('corrupt', `a stored row has no valid "${this.idKey}"`);
    }
    return row;
  }

  override accept(entity: unknown): EntityRow<T> {
    const row = super.accept(entity);
    // An id that only the schema's default supplies would be another at each load.
    requireId(fieldOf(row.raw, this.idKey), this.key, `"${this.idKey}"`);
    row.id = requireId(fieldOf(row.value, this.idKey), this.key, `"${this.idKey}"`);
    return row as EntityRow<T>;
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

  /** The row for an entity with some of its fields changed. */
  merge(row: EntityRow<T>, changes: object): EntityRow<T> {
    if (typeof changes !== 'object' || !changes) {
      throw this.fault('invalid', 'the changes must be an object');
    }
    if (idText(fieldOf(changes, this.idKey) ?? row.id) !== row.id) {
      throw this.fault('invalid', `the update cannot change "${this.idKey}"`);
    }
    return this.accept({
      ...(row.raw as object),
      ...changes,
      [this.idKey]: fieldOf(row.raw, this.idKey),
    });
  }
}
