import { EntityId, requireId } from '../store/entity-id';
import { StorageError } from '../storage/storage-error';

/** `url/id`, before any query that `url` has. The id stays one path segment. */
export function itemUrl(url: string, id: EntityId | undefined): string {
  const text = requireId(id, url);
  // Browsers resolve dots even when they are encoded, and a lone surrogate cannot be encoded.
  if (/^\.\.?$|\p{Cs}/u.test(text)) {
    throw new StorageError('invalid', url, `the id ${JSON.stringify(text)} cannot be in a URL`);
  }
  return url.replace(/\/*(\?.*)?$/, (_, query = '') => `/${encodeURIComponent(text)}${query}`);
}
