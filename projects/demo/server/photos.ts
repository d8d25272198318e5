import type { Application } from 'express';
import jsonServer from 'json-server';
import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { MAX_PHOTO_BYTES, PHOTO_TYPES, type PhotoLink } from '../src/app/photo';

interface Photo {
  readonly type: string;
  readonly bytes: Buffer;
  readonly version: string;
}

/**
 * One photo for each widget, in memory. `PUT /widgets/7/photo` stores it, a `GET` gives it back, and
 * `/widgets/7/photo-link` says whether there is one. A repeated `PUT` does no harm.
 */
export function photos(widgetExists: (id: string) => boolean): Application {
  const photosById = new Map<string, Photo>();

  return jsonServer
    .create()
    .put('/widgets/:id/photo', (request, response, next) => {
      const { id } = request.params;
      const type = request.get('Content-Type') ?? '';
      const size = Number(request.get('Content-Length'));
      if (!widgetExists(id)) return void response.sendStatus(404);
      if (!PHOTO_TYPES.includes(type)) return void response.sendStatus(415);
      if (Number.isNaN(size)) return void response.sendStatus(411);
      if (size > MAX_PHOTO_BYTES) return void response.sendStatus(413);

      buffer(request).then((bytes) => {
        photosById.set(id, { type, bytes, version: randomUUID() });
        response.sendStatus(204);
      }, next);
    })
    .get('/widgets/:id/photo', (request, response) => {
      const photo = photosById.get(request.params.id);
      if (!photo) return void response.sendStatus(404);
      response.type(photo.type).set('X-Content-Type-Options', 'nosniff');
      // Each photo's link has a version of its own, so the browser can show it offline.
      response.set('Cache-Control', 'private, max-age=31536000').send(photo.bytes);
    })
    .get('/widgets/:id/photo-link', (request, response) => {
      const { id } = request.params;
      const photo = photosById.get(id);
      const link: PhotoLink = { url: photo ? `/api/widgets/${id}/photo?v=${photo.version}` : null };
      response.set('Cache-Control', 'no-store').json(link);
    })
    .delete('/widgets/:id', (request, response, next) => {
      // json-server gives the highest id out again.
      const { id } = request.params;
      response.once('close', () => widgetExists(id) || photosById.delete(id));
      next();
    });
}
