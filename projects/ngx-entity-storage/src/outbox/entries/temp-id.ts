import { EntityId } from '../../store/entity-id';
import { randomDigits } from './random';

/** A temporary id, as a string or as a number. */
export const TEMP_ID_PATTERN = 'tmp-[\\da-f]{32}|-870\\d{13}';

const TEMP_ID = /* @__PURE__ */ new RegExp(`^(${TEMP_ID_PATTERN})$`);

/**
 * Whether an id is one that the outbox made up for an entity that the server has not seen yet.
 *
 * @example
 * ```ts
 * const label = isTempId(widget.id) ? 'Not saved yet' : `No. ${widget.id}`;
 * ```
 */
export function isTempId(id: EntityId): boolean {
  return TEMP_ID.test(String(id));
}

export function newTempId(type: 'string' | 'number' = 'string'): EntityId {
  return type === 'number' ? Number(`-870${randomDigits(13, 10)}`) : `tmp-${randomDigits(32)}`;
}
