import { HttpParams } from '@angular/common/http';
import { EntityId } from '../../store/entity-id';
import { Endpoint, realUrlsOf } from '../endpoint';
import { LoggedRequest } from '../log/read-log';
import { itemUrlOf } from '../urls/item-url';

/** Query parameters, as `HttpClient` takes them. */
export type QueryParams =
  HttpParams | Record<string, string | number | boolean | readonly (string | number | boolean)[]>;

/** A read of the whole list, of a query or a page, or of one entity. */
export type Read =
  { readonly kind: 'list' } | QueryRead | { readonly kind: 'entity'; readonly id: string };

export interface QueryRead {
  readonly kind: 'query';
  readonly query: string;
  readonly params: HttpParams;
}

/** The first page of a list that was asked for without parameters. */
export const FIRST_PAGE: LoggedRequest = { kind: 'query', query: '' };

/** The read of a list, with real ids for temporary ones that have been replaced. It is tracked. */
export function listRead<T extends object>(endpoint: Endpoint<T>, given?: QueryParams): Read {
  const read = queryRead(endpoint, given);
  return read.query === '' && !endpoint.collection.options.paged ? { kind: 'list' } : read;
}

/** The same for a page, which is never the whole list, even with no parameters. */
export function queryRead<T extends object>(endpoint: Endpoint<T>, given?: QueryParams): QueryRead {
  const givenParams = given instanceof HttpParams ? given : new HttpParams({ fromObject: given });
  const params = paramsWithRealIds(endpoint, givenParams);
  return { kind: 'query', query: sortedQueryOf(params), params };
}

/** The read of an entity, by its real id if it has one by now. It is tracked. */
export function entityRead<T extends object>({ urls, queue }: Endpoint<T>, id: EntityId): Read {
  // This throws for an id that could never be asked for.
  itemUrlOf(urls, id);
  return { kind: 'entity', id: queue?.realId(`${id}`) ?? `${id}` };
}

/** The URL to ask, without the parameters of a query. */
export function urlOfRead<T extends object>(endpoint: Endpoint<T>, read: Read): string {
  const urls = realUrlsOf(endpoint);
  return read.kind === 'entity' ? itemUrlOf(urls, read.id) : urls.url;
}

/** Whether a read concerns an entity that the server has not seen yet. */
export function needsTempId<T extends object>(endpoint: Endpoint<T>, read: Read): boolean {
  const query = read.kind === 'query' ? read.query : '';
  return !!endpoint.queue?.hasTempId(`${urlOfRead(endpoint, read)}?${query}`);
}

function paramsWithRealIds<T extends object>(
  { queue }: Endpoint<T>,
  params: HttpParams,
): HttpParams {
  const query = params.toString();
  const realQuery = queue?.realUrl(query) ?? query;
  // The application's own object keeps its encoder.
  return realQuery === query ? params : new HttpParams({ fromString: realQuery });
}

/** Names a query in the log. The order of different parameters makes no difference. */
function sortedQueryOf(params: HttpParams): string {
  const query = new URLSearchParams(params.toString());
  query.sort();
  return query.toString();
}
