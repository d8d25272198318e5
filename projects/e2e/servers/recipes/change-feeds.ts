import type { SyncedResourceOptions } from 'ngx-entity-storage';

/** The options of `syncedResource` for an API shaped like Microsoft Graph's. */
export const byDeltaLink: SyncedResourceOptions<object> = {
  next: ({ response }) => Object(response.body)['@odata.nextLink'],
  changesQuery: ({ response }) => Object(response.body)['@odata.deltaLink'],
  deletedId: (row) => Object(row)['@removed'] && Object(row).id,
};

/** The same for one shaped like Google Calendar's. */
export const bySyncToken: SyncedResourceOptions<object> = {
  next: ({ response }) => {
    const pageToken = Object(response.body).nextPageToken;
    return pageToken && { pageToken };
  },
  changesQuery: ({ response }) => ({ syncToken: Object(response.body).nextSyncToken }),
  deletedId: (row) => (Object(row).status === 'cancelled' ? Object(row).id : null),
};
