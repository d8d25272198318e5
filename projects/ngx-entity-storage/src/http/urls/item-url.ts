import { StorageError } from '../../storage/storage-error';
import { EntityId, requireId } from '../../store/entity-id';
import { decode, lastStemOf } from './paths';

/** Where a collection and its entities are. */
export interface CollectionUrls {
  readonly url: string;
  /** An entity's URL, with `{id}` in it. The default is `url/{id}`. */
  readonly itemUrl?: string;
}

export const ID_PLACEHOLDER = '{id}';

/** The URL of one entity. It throws `'invalid'` for an id that cannot be in a URL. */
export function itemUrlOf({ url, itemUrl }: CollectionUrls, id: EntityId | undefined): string {
  if (itemUrl) return fillPlaceholder(itemUrl, 'id', id);
  const segment = encodeURIComponent(requireUrlId(id, url));
  return url.replace(/\/*(\?.*)?$/, (_, query = '') => `/${segment}${query}`);
}

/** Puts an id wherever `{name}` stands, escaped for that place. */
export function fillPlaceholder(template: string, name: string, id: unknown): string {
  const text = requireUrlId(id, template, `{${name}}`);
  const [first, ...rest] = template.split(`{${name}}`);
  let url = first;
  for (const part of rest) {
    const isQuoted = url.endsWith("'") && part.startsWith("'");
    url += encodeId(text, { isQuoted }) + part;
  }
  return url;
}

/** An id as part of a URL. Brackets and quotes are encoded too, for URLs such as `Projects(7)`. */
export function encodeId(text: string, { isQuoted }: { isQuoted: boolean }): string {
  // Inside quotes, as in OData's `Tags('a')`, a quote is written twice.
  const literal = isQuoted ? text.replaceAll("'", "''") : text;
  const encodeCharacter = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(literal).replace(/[!'()*]/g, encodeCharacter);
}

/** The names of the placeholders in a URL. */
export function placeholdersOf(template: string): string[] {
  return Array.from(template.matchAll(/\{(\w+)\}/g), ([, name]) => name);
}

/** Whether `JSON.parse` may have rounded this id, so that it names another entity. */
export function mayBeRounded(id: unknown): boolean {
  return typeof id === 'number' && Math.abs(id) > Number.MAX_SAFE_INTEGER;
}

/** The names by which a collection appears in its URLs. */
export function collectionNames({ url, itemUrl }: CollectionUrls): string[] {
  if (!itemUrl) return [lastStemOf(url)];
  const [beforeId] = itemUrl.split(ID_PLACEHOLDER);
  return [lastStemOf(url), lastStemOf(beforeId.replace(/\('?$/, ''))];
}

/** The id in a URL such as `/tasks?id=eq.7`, where `itemUrl` has it in the query. */
export function idInQuery({ itemUrl = '' }: CollectionUrls, url: string): string | undefined {
  const parameterStart = /[?&]([^?&]*=[^?&]*)\{id\}/.exec(itemUrl)?.[1];
  if (!parameterStart) return undefined;
  const parameter = url.split(/[?&#]/).find((part) => part.startsWith(parameterStart));
  return parameter && decode(parameter.slice(parameterStart.length));
}

function requireUrlId(id: unknown, url: string, name?: string): string {
  const text = requireId(id, url, name);
  if (mayBeRounded(id)) {
    const problem = `the id ${text} is beyond Number.MAX_SAFE_INTEGER, and may have been rounded`;
    throw new StorageError('invalid', url, problem);
  }
  // Browsers resolve dots even when they are encoded, and a lone surrogate cannot be encoded.
  if (/^\.\.?$|\p{Cs}/u.test(text)) {
    throw new StorageError('invalid', url, `the id ${JSON.stringify(text)} cannot be in a URL`);
  }
  return text;
}
