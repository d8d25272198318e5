import { EntityId } from '../store/entity-id';
import { randomDigits } from './random';

/** The real id for each temporary one that has been replaced. */
export type RealIds = ReadonlyMap<string, EntityId>;

const TEMP_ID = /^(tmp-[\da-f]{32}|-870\d{13})$/;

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

/** Replaces temporary ids, and remembers whether it met one that has no real id. */
export class IdReplacer {
  complete = true;
  readonly #realIds: RealIds;

  constructor(realIds: RealIds) {
    this.#realIds = realIds;
  }

  /** Replaces whole values and property names in JSON data. An id within other text stays. */
  inValue<V>(value: V): V {
    if (Array.isArray(value)) return value.map((item: unknown) => this.inValue(item)) as V;
    if (typeof value === 'object' && value) {
      return Object.fromEntries(this.inValue(Object.entries(value))) as V;
    }
    if (!isTempId(value as EntityId)) return value;
    const realId = this.#realIds.get(`${value}`);
    if (realId === undefined) this.complete = false;
    // A numeric id that was held as text, such as a route parameter, stays text.
    const asText = typeof value === 'string' && value.startsWith('-');
    return (asText ? `${realId ?? value}` : (realId ?? value)) as V;
  }

  /** Replaces whole path segments and parameter values. */
  inUrl(url: string): string {
    return url.replace(/[^/?&=]+/g, (part) =>
      isTempId(part) ? encodeURIComponent(this.inValue(part)) : part,
    );
  }
}
