import { EntityId } from '../../store/entity-id';
import { collectionNames, CollectionUrls, encodeId } from './item-url';
import { decode, segmentsOf, stemOf } from './paths';

/** An entity that has got another id. */
export interface Rename {
  readonly collection: CollectionUrls;
  readonly oldId: string;
  readonly newId: EntityId;
}

/** Whether a URL leads to an entity, or to something under it. */
export function leadsThrough(url: string, collection: CollectionUrls, id: string): boolean {
  const names = collectionNames(collection);
  const segments = segmentsOf(url);
  return segments.some((segment, index) => {
    return isSegmentOfId(segment, id) && names.includes(stemOf(segments[index - 1]));
  });
}

/** A URL with the new id after the collection's name, and in a parameter that is named after it. */
export function renamedUrl(url: string, rename: Rename): string {
  const [path, ...queryParts] = url.split('?');
  const segments = path.split('/');
  const newPath = segments
    .map((segment, index) => renamedSegment(segment, segments[index - 1], rename))
    .join('/');
  const newQuery = queryParts.map((query) => renamedQuery(query, rename));
  return [newPath, ...newQuery].join('?');
}

/** Whether a field or a parameter is a foreign key, as `post`, `postId` and `post_slug` are. */
export function isNamedAfter(collection: CollectionUrls, name: string): boolean {
  const word = name.toLowerCase().replace(/[_-]?(id|slug|key)$/, '');
  const plurals = [word, `${word}s`, `${word}es`, word.replace(/y$/, 'ies')];
  return collectionNames(collection).some((collectionName) => plurals.includes(collectionName));
}

function renamedSegment(segment: string, previous: string | undefined, rename: Rename): string {
  const { collection, oldId, newId } = rename;
  const names = collectionNames(collection);
  const [text = '', key] = segmentsOf(`/${segment}`);
  // Such as OData's `Posts('old')`.
  if (key === oldId && names.includes(stemOf(text))) {
    const isQuoted = segment.includes("('");
    const encoded = encodeId(`${newId}`, { isQuoted });
    return isQuoted ? `${text}('${encoded}')` : `${text}(${encoded})`;
  }
  const isId = isSegmentOfId(text, oldId) && names.includes(stemOf(previous));
  return isId ? encodeURIComponent(newId) + text.slice(oldId.length) : segment;
}

function renamedQuery(query: string, { collection, oldId, newId }: Rename): string {
  return query.replace(/([^&=]+)=([^&]*)/g, (parameter, name: string, value: string) => {
    const isId = decode(value) === oldId && isNamedAfter(collection, name);
    return isId ? `${name}=${encodeURIComponent(newId)}` : parameter;
  });
}

function isSegmentOfId(segment: string, id: string): boolean {
  return segment === id || segment === `${id}.json`;
}
