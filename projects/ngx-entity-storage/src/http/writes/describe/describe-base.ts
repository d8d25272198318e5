import { EntityId, fieldOf, idText } from '../../../store/entity-id';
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

  const id = endpoint.queue?.realId(givenId) ?? givenId;
  const cache = endpoint.collection.cache();
  const cached = cache.row(id);
  const shown = baseIn(visibleRow(endpoint, id)?.raw, options);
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

/** The version and the `ETag` that an entity, or a part of one, holds in its fields. */
export function baseIn(
  entity: unknown,
  { versionKey, etagKey }: Pick<Write, 'versionKey' | 'etagKey'>,
): Pick<Write, 'etag' | 'rowVersion'> {
  const etag = etagKey && fieldOf(entity, etagKey);
  const rowVersion = versionKey && copyAsJson(fieldOf(entity, versionKey) ?? undefined);
  return { etag: typeof etag === 'string' ? etag : undefined, rowVersion };
}
