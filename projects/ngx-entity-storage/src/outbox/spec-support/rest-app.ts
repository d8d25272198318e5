import { HttpRequest } from '@angular/common/http';
import { CachedHttpService, withReadBack } from 'ngx-entity-storage';
import { Reply, reply } from '../../http/spec-support/replies';
import { API, pass, watch, widgetService } from '../../http/spec-support/widget-app';
import { startOutbox } from './outbox-app';

type Row = Record<string, unknown>;

/** A plain REST server, which ignores `Idempotency-Key`. */
export class RestServer {
  rows: Row[];
  /** Each request that arrived, as `PUT /1`. */
  readonly log: string[] = [];
  readonly requests: HttpRequest<Row>[] = [];
  /** Answers in the server's place, unless it gives undefined. `handle` lets the server act. */
  intercept?: (request: HttpRequest<Row>, handle: () => Reply) => Reply | undefined;
  #lastId = 100;

  constructor(
    rows: Row[],
    readonly versionKey?: string,
  ) {
    this.rows = structuredClone(rows);
  }

  /** A colleague's edit. */
  edit(id: unknown, changes: Row) {
    const row = this.#find(id) as Row;
    Object.assign(row, changes, this.#nextVersion(row));
  }

  /** The next request of a method is made, but its answer is this one. */
  answerOnceWith(method: string, answer: Reply) {
    this.intercept = (request, handle) => {
      if (request.method !== method) return undefined;
      this.intercept = undefined;
      handle();
      return answer;
    };
  }

  answer(request: HttpRequest<Row>): Reply {
    this.log.push(`${request.method} ${request.urlWithParams.replace(API, '')}`.trim());
    this.requests.push(request);
    const handle = () => structuredClone(this.#handle(request));
    return this.intercept?.(request, handle) ?? handle();
  }

  #handle({ method, url, params, body }: HttpRequest<Row>): Reply {
    if (url === API && method === 'GET') {
      const matches = (row) => params.keys().every((name) => `${row[name]}` === params.get(name));
      return { status: 200, json: this.rows.filter(matches) };
    }
    if (url === API) {
      if (this.#find(body?.id)) return { status: 409 };
      this.rows.push({ id: ++this.#lastId, ...body, ...this.#nextVersion({}) });
      return { status: 201, json: this.rows.at(-1) };
    }
    const row = this.#find(decodeURIComponent(url.slice(API.length + 1)));
    if (!row) return { status: 404 };
    if (method === 'GET') return { status: 200, json: row };
    const key = this.versionKey;
    if (key && body?.[key] !== undefined && body[key] !== row[key]) return { status: 409 };
    const changed = {
      ...(method === 'PATCH' && row),
      ...body,
      ...this.#nextVersion(row),
      id: row.id,
    };
    this.rows.splice(this.rows.indexOf(row), 1, ...(method === 'DELETE' ? [] : [changed]));
    return method === 'DELETE' ? { status: 204 } : { status: 200, json: changed };
  }

  #find(id: unknown) {
    return this.rows.find((row) => `${row.id}` === `${id}`);
  }

  #nextVersion(row: Row) {
    return this.versionKey ? { [this.versionKey]: Number(row[this.versionKey] ?? 0) + 1 } : {};
  }
}

/** An application with the outbox and no service yet, whose requests go to a server. */
export function connectTo(server: RestServer, options: Parameters<typeof startOutbox>[0] = {}) {
  const app = startOutbox({ features: [withReadBack()], ...options });

  /** Answers requests until there are no more. */
  async function serve() {
    for (let open = await app.requests(); open.length > 0; open = await app.requests()) {
      for (const request of open) reply(request, server.answer(request.request));
    }
  }

  /** Goes online, and lets a number of backoffs run out. */
  async function reconnect(backoffs = 0) {
    app.connectivity.workOffline(false);
    await serve();
    for (let count = 0; count < backoffs; count++) {
      await pass(60_000);
      await serve();
    }
  }

  return { ...app, server, serve, reconnect };
}

/** The same with a service that has read the server's rows, and is now working offline. */
export async function startOffline(rows: Row[], options: Parameters<typeof startOutbox>[0] = {}) {
  const server = new RestServer(rows, Object(options['api']).versionKey);
  const app = connectTo(server, options);
  const { api, store } = widgetService(options['api'], options['store']);
  watch(api.getAll());
  await app.serve();
  server.log.length = server.requests.length = 0;
  app.connectivity.workOffline(true);
  // The specs' entities have whatever fields their case needs.
  return { ...app, store, api: api as unknown as CachedHttpService<Row> };
}
