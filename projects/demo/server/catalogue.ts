import type { Application, Response } from 'express';
import jsonServer from 'json-server';
import type { Part, PartPage } from '../src/app/catalogue/part';

const PAGE_SIZE = 500;
/** On loopback, the progress bar would otherwise be gone before it is seen. */
const PAGE_DELAY = 100;

/**
 * A catalogue in memory. `GET /parts` gives pages by the cursor `after`, and with `changed_since`
 * only what has changed. `PATCH /parts/7` sets a quantity, and `/parts/events` tells of each.
 */
export function catalogue(initial: readonly Part[]): Application {
  const rows = new Map(initial.map((part) => [part.id, { part, changedAt: 0 }]));
  const listeners = new Set<Response>();

  return jsonServer
    .create()
    .use('/parts', (_request, response, next) => {
      response.set('Cache-Control', 'no-store');
      next();
    })
    .get('/parts', ({ query }, response) => {
      const since = query['changed_since'] ? Date.parse(`${query['changed_since']}`) : 0;
      const cursor = Number(query['after'] ?? 0);
      if (Number.isNaN(since + cursor)) return void response.sendStatus(400);

      const all = [...rows.values()].filter((row) => row.changedAt >= since).map((row) => row.part);
      const rest = all.filter(({ id }) => id > cursor);
      const parts = rest.slice(0, PAGE_SIZE);
      const after = rest.length > PAGE_SIZE ? parts[PAGE_SIZE - 1].id : null;
      const page: PartPage = { parts, total: all.length, after };
      setTimeout(() => response.json(page), PAGE_DELAY);
    })
    .get('/parts/events', (_request, response) => {
      // A proxy passes the headers on only with the first line.
      response.type('text/event-stream').write(': open\n\n');
      listeners.add(response);
      response.once('close', () => listeners.delete(response));
    })
    .get('/parts/:id', ({ params }, response) => {
      const row = rows.get(Number(params.id));
      if (row) response.json(row.part);
      else response.sendStatus(404);
    })
    .patch('/parts/:id', ({ params, body }, response) => {
      const row = rows.get(Number(params.id));
      const { quantity } = Object(body);
      if (!row) return void response.sendStatus(404);
      if (!Number.isSafeInteger(quantity) || quantity < 0) return void response.sendStatus(422);

      const part = { ...row.part, quantity };
      rows.set(part.id, { part, changedAt: Date.now() });
      response.json(part);
      for (const listener of listeners) listener.write(`data: ${JSON.stringify(part)}\n\n`);
    });
}
