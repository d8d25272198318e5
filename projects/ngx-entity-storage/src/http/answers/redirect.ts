import { fieldOf, idText } from '../../store/entity-id';
import { isRecord, valueAt } from '../json';
import { collectionNames, CollectionUrls } from '../urls/item-url';
import {
  hasSamePath,
  isPlainId,
  lastStemOf,
  leadsToSignIn,
  pathOf,
  segmentsUnder,
  stemOf,
  withoutSuffix,
} from '../urls/paths';
import { kindOf, Write } from '../writes/write';
import { requestUrlOf } from '../writes/write-request';
import { contentOf, isMissing, ServerAnswer } from './answer';
import { mayBePage } from './html-page';

/** Where a write was redirected to, as far as the browser lets that be known. */
export type Redirect =
  | { readonly to: 'nowhere' }
  /** The entity that was written. For a create, its URL has the id. */
  | { readonly to: 'entity'; readonly id?: string }
  /** The collection, or anything else under it. */
  | { readonly to: 'collection' }
  | { readonly to: 'elsewhere' };

export function redirectOfWrite(write: Write, answer: ServerAnswer): Redirect {
  const finalUrl = answer.url;
  if (!finalUrl || answer.redirected === false) return { to: 'nowhere' };
  if (write.isAction) return redirectOfAction(write, answer, finalUrl);

  const place = placeOf(write, finalUrl);
  const isRedirect = answer.redirected || showsRedirect(write, answer, finalUrl, place);
  return isRedirect ? place : { to: 'nowhere' };
}

/** Whether a read was answered by something other than what it asked for. */
export function isRedirectedAway(
  collection: CollectionUrls,
  askedUrl: string,
  answer: ServerAnswer,
): boolean {
  const finalUrl = answer.url;
  if (!finalUrl || answer.redirected === false) return false;
  if (leadsToSignIn(askedUrl, finalUrl)) return true;

  const names = collectionNames(collection);
  const rest = segmentsUnder(finalUrl, names);
  if (!answer.redirected) return !rest && !hasSamePath(askedUrl, finalUrl) && mayBePage(answer);

  // A new slash, host or prefix still leads to what was asked for. A new query may be one page.
  const askedRest = segmentsUnder(askedUrl, names) ?? [];
  const hasSameEnd = !!rest && hasSamePath(rest.join('/'), askedRest.join('/'));
  const hasNewQuery = finalUrl.includes('?') && !askedUrl.includes('?');
  return !hasSameEnd || hasNewQuery;
}

/** What the final URL is to the write, if a redirect led there. */
function placeOf(write: Write, finalUrl: string): Redirect {
  const isCreate = kindOf(write) === 'create';
  if (hasSamePath(requestUrlOf(write), finalUrl)) return { to: isCreate ? 'collection' : 'entity' };

  const rest = segmentsUnder(finalUrl, collectionNames(write));
  if (!rest) return { to: 'elsewhere' };
  if (rest.length !== 1) return { to: 'collection' };

  const id = withoutSuffix(rest[0]);
  const ownId = idText(write.entityId);
  if (ownId && stemOf(ownId) === stemOf(rest[0])) return { to: 'entity' };
  return isCreate && isPlainId(id) ? { to: 'entity', id } : { to: 'collection' };
}

/**
 * Whether only a redirect explains the final URL. An interceptor may change the host, the prefix,
 * the suffix, the query, the letter case, the collection's name and the spelling of the id.
 */
function showsRedirect(
  write: Write,
  answer: ServerAnswer,
  finalUrl: string,
  place: Redirect,
): boolean {
  const askedUrl = requestUrlOf(write);
  if (leadsToSignIn(askedUrl, finalUrl)) return true;
  if (place.to === 'elsewhere' && mayBePage(answer)) return true;
  // No interceptor sends a delete to the bare collection.
  const isBareCollection =
    place.to === 'collection' && hasSamePath(write.url, finalUrl) && !finalUrl.includes('?');
  if (kindOf(write) === 'remove' && isMissing(answer.status) && isBareCollection) return true;
  if (kindOf(write) !== 'create') return false;

  if (place.to === 'entity') return true;
  const isUnderCollection = !!segmentsUnder(finalUrl, collectionNames(write))?.length;
  if (isUnderCollection && mayBePage(answer)) return true;
  // A relative URL has gained the path of its base by now.
  const askedPath = pathOf(askedUrl).replace(/^(\.\.?\/)+/, '');
  const finalPath = pathOf(finalUrl);
  const isSamePath = askedPath.startsWith('/')
    ? finalPath === askedPath
    : finalPath.endsWith(askedPath);
  if (isSamePath) return false;
  const body = contentOf(answer);
  const hasNewSlash = finalPath.endsWith('/') && !askedPath.endsWith('/');
  return isList(write, body) || (hasNewSlash && isPageOfList(write, body));
}

/** An action belongs to no collection, so any other end of the path is another place. */
function redirectOfAction(write: Write, answer: ServerAnswer, finalUrl: string): Redirect {
  const hasOtherEnd = lastStemOf(finalUrl) !== lastStemOf(write.url);
  return { to: answer.redirected || hasOtherEnd ? 'elsewhere' : 'nowhere' };
}

function isList({ listPath }: Write, body: unknown): boolean {
  return Array.isArray(body) || Array.isArray(valueAt(body, listPath));
}

/** A list in an envelope that `listPath` does not name, such as Django's `{ count, results }`. */
function isPageOfList({ idKey }: Write, body: unknown): boolean {
  if (!isRecord(body) || idKey in body) return false;
  const holdsRows = (value: unknown): boolean =>
    Array.isArray(value) && fieldOf(value[0], idKey) !== undefined;
  return Array.isArray(body['results']) || Object.values(body).some(holdsRows);
}
