import { EntityId, fieldOf, idText } from '../../../store/entity-id';
import { StoredRow } from '../../../store/stored-row';
import { Endpoint, visibleRow } from '../../endpoint';
import { copyAsJson, isSameJson } from '../../json';
import { Write } from '../write';

declare const ngDevMode: unknown;

type Base = Pick<
  Write,
  'conditional' | 'etag' | 'etagKey' | 'rowVersion' | 'seenBase' | 'versionKey'
>;

/** What a write is based on: the version and the `ETag` in its body, or else those of the row. */
export function describeBase<T extends object>(
  endpoint: Endpoint<T>,
  entityId: EntityId | undefined,
  body: object | undefined,
): Base {
  const { options, etags, warnOnce } = endpoint.collection;
  const { versionKey, etagKey } = options;
  const keys = { conditional: options.conditional || undefined, versionKey, etagKey };
  const givenId = idText(entityId);
  if (!givenId || !(etags || versionKey || etagKey)) return keys;

  const cache = endpoint.collection.cache();
  const cached = cache.row(endpoint.queue?.realId(givenId) ?? givenId);
  const shown = baseIn(shownRow(endpoint, givenId)?.raw, options);
  const given = baseIn(body, options);
  const seen = { etag: given.etag ?? shown.etag, rowVersion: given.rowVersion ?? shown.rowVersion };

  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const missingKey = [versionKey, etagKey].find((key) => key && !(key in Object(cached?.raw)));
    if (cached && missingKey) {
      const advice = 'versionKey and etagKey name a field of the entity, as it is after fromRow.';
      warnOnce(options.url, `A cached row has no field "${missingKey}". ${advice}`);
    }
  }

  const headerEtag = cached && etags?.get(cache.namespace ?? '', cached);
  const seenBase = { text: JSON.stringify(seen), isShown: isSameJson(seen, shown) };
  return {
    ...keys,
    etag: seen.etag ?? headerEtag,
    rowVersion: seen.rowVersion,
    seenBase: versionKey || etagKey ? seenBase : undefined,
  };
}

/** The row that the page shows for an id, which may be a temporary one that has been replaced. */
export function shownRow<T extends object>(
  endpoint: Endpoint<T>,
  id: EntityId,
): StoredRow<T> | undefined {
  return visibleRow(endpoint, endpoint.queue?.realId(`${id}`) ?? `${id}`);
}

/** A body whose version is the server's own text. As a `Date`, a timestamp loses its microseconds. */
export function withBaseAsItCame<T extends object>(
  endpoint: Endpoint<T>,
  entityId: EntityId | undefined,
  body: object,
): object {
  const { versionKey } = endpoint.collection.options;
  if (!versionKey || entityId === undefined) return body;
  return withVersionOf(shownRow(endpoint, entityId), versionKey, body);
}

/** The same, given the row that the body was made from. */
export function withVersionOf<T>(
  row: StoredRow<T> | undefined,
  versionKey: string,
  body: object,
): object {
  const given = fieldOf(body, versionKey);
  const isOfRow = !!row && given !== undefined && isSameJson(given, fieldOf(row.value, versionKey));
  return isOfRow ? { ...body, [versionKey]: fieldOf(row.raw, versionKey) } : body;
}

/** The version and the `ETag` that an entity, or a part of one, holds in its fields. */
export function baseIn(
  entity: unknown,
  { versionKey, etagKey }: Pick<Write, 'versionKey' | 'etagKey'>,
): Pick<Write, 'etag' | 'rowVersion'> {
  const etag = etagKey && fieldOf(entity, etagKey);
  const rowVersion = versionKey && copyAsJson(fieldOf(entity, versionKey) ?? undefined);
  return { etag: typeof etag === 'string' ? etag : undefined, rowVersion };
}
