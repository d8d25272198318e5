import type { Application } from 'express';
import jsonServer from 'json-server';
import type { Widget } from '../src/app/widget';
import { catalogue } from './catalogue';
import { strongEtags } from './etags';
import { idempotencyKeys } from './idempotency';
import { photos } from './photos';
import { sampleParts } from './sample-parts';

/**
 * json-server at `/api/widgets`, in memory, honouring `Idempotency-Key` and `If-Match`. Beside it
 * are the widgets' photos, and the catalogue at `/api/parts`.
 */
export function createApi(widgets: readonly Widget[]): Application {
  const router = jsonServer.router({ widgets: structuredClone(widgets) });
  const find = (id: unknown): Widget | undefined =>
    router.db.getState().widgets.find((widget) => String(widget.id) === String(id));

  return (
    jsonServer
      .create()
      // Express's own ETags are weak, and a weak one never satisfies If-Match.
      .set('etag', false)
      .use(
        '/api',
        photos((id) => find(id) !== undefined),
      )
      // The body comes first, so that an upload that is cut off does not use up its key.
      .use('/api', jsonServer.bodyParser)
      // The key comes before If-Match: a resend carries the ETag that its first try made stale.
      .use('/api', idempotencyKeys())
      .use('/api', catalogue(sampleParts()))
      .use('/api/widgets/:id?', strongEtags(find))
      .use('/api', router)
  );
}
