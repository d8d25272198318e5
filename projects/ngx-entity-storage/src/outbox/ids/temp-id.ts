import { EntityId } from '../../store/entity-id';
import { randomDigits } from './random';

// These are literals, since a built expression would not drop out of apps that have no outbox.

const TEMP_ID = /^(tmp-[\da-f]{32}|-870\d{13})$/;

export const TEMP_ID_ANYWHERE = /(tmp-[\da-f]{32}|-870\d{13})(?!\d)/g;

/** A whole segment of a path, or the key in one such as `Projects(7)` or `Tags('a')`. */
export const TEMP_ID_AS_SEGMENT = /([/(]|\(')(tmp-[\da-f]{32}|-870\d{13})(?=$|[/?#)']|\.[a-z]+$)/g;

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
