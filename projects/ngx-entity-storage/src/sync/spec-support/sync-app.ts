import { TestBed } from '@angular/core/testing';
import { syncedResource, SyncedResourceOptions } from 'ngx-entity-storage';
import { answer, Widget } from '../../http/spec-support/widget-app';
import { inContext } from '../../resources/spec-support/resource-app';

export const DATE = { Date: 'Tue, 04 Mar 2031 05:06:07 GMT' };
export const SINCE = '2031-03-04T05:05:07.000Z';

export const widgets = (...ids: number[]): Widget[] => ids.map((id) => ({ id, name: `w${id}` }));

/** The options for a server that answers `{ rows, next }`. The service needs `listPath: 'rows'`. */
export const PAGED: SyncedResourceOptions<Widget> = {
  next: ({ response }) => (response.body as { next?: string }).next,
  changesQuery: ({ since }) => since && { after: since.toISOString() },
  deletedId: (row) => (row as { deleted?: number }).deleted,
};

export function sync({ api }, options: SyncedResourceOptions<Widget> = {}) {
  return inContext(() => syncedResource<Widget>(api, { ...PAGED, ...options }));
}

/** The one read that has left. */
export function asked({ http }) {
  TestBed.tick();
  const open = http.match(({ method }) => method === 'GET').filter((read) => !read.cancelled);
  if (open.length !== 1) throw new Error(`${open.length} reads have left.`);
  return open[0];
}

/** Answers the one read that has left, and gives its query. */
export function reply(app, status: number, body: unknown = null, headers = DATE): string {
  const request = asked(app);
  answer(request, status, body, headers);
  return decodeURIComponent(request.request.params.toString());
}

export function page(app, rows: unknown[], next?: unknown): string {
  return reply(app, 200, { rows, next });
}

export const idsOf = (rows: readonly Widget[] | undefined) => rows?.map(({ id }) => id);
