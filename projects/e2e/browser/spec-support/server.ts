import type { Application, Request, RequestHandler } from 'express';
import jsonServer from 'json-server';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { type IncomingMessage, request as httpRequest } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { createApi } from '../../../demo/server/api';
import { SAMPLE_WIDGETS } from '../../../demo/server/sample-widgets';
import type { Widget } from '../../../demo/src/app/widget';
import { UP } from './networks';

/** Serves on a free loopback port until the test ends, and gives the origin. */
export async function listen(t: TestContext, application: Application): Promise<string> {
  const server = application.listen(0, '127.0.0.1');
  t.after(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves the files of a built app, and closes each connection after one answer. */
export function serveApp(name: string): RequestHandler {
  const root = `tmp/e2e/${name}/browser`;
  return (request, response, next) => {
    // Chromium silently repeats a request that fails on a reused connection.
    response.set('Connection', 'close');
    const file = request.path === '/' ? 'index.html' : request.path;
    if (existsSync(join(root, file))) response.sendFile(file, { root });
    else next();
  };
}

/** Passes a request on as it is, with its `Host`, as a reverse proxy does. */
export function forward(
  request: Request,
  origin: string,
  onAnswer: (answer: IncomingMessage) => void,
) {
  const { method, headers, originalUrl: path } = request;
  const forwarded = httpRequest(origin, { method, headers, path, agent: false }, onAnswer);
  forwarded.on('error', () => request.socket.destroy());
  request.pipe(forwarded);
}

export function proxyTo(origin: string): RequestHandler {
  return (request, response) =>
    forward(request, origin, (answer) => {
      response.writeHead(answer.statusCode ?? 502, { ...answer.headers, connection: 'close' });
      answer.pipe(response);
    });
}

export function send(url: string, method: string, body?: object, headers = {}): Promise<Response> {
  return fetch(url, {
    method,
    body: JSON.stringify(body),
    headers: { 'Content-Type': 'application/json', ...headers },
  });
}

/** json-server as it comes: it ignores `Idempotency-Key` and `If-Match`. */
export function stockApi(): Application {
  return jsonServer
    .create()
    .use('/api', jsonServer.router({ widgets: structuredClone(SAMPLE_WIDGETS) }));
}

type App = 'demo' | 'harness' | 'release-0.1.0' | 'release-0.2.0';

/** A built app and its API on one origin, with a network between them that a spec can break. */
export class Site {
  url = '';
  /** Every API request passes through this. */
  network: RequestHandler = UP;
  /** The writes that got through the network to the API, in order. */
  readonly delivered: { method: string; key?: string; body: Partial<Widget> }[] = [];
  #directUrl = '';

  /** @param app The build that is served. Changing it is a deploy. */
  private constructor(public app: App) {}

  static async start(t: TestContext, app: App, api = createApi(SAMPLE_WIDGETS)): Promise<Site> {
    const site = new Site(app);
    const front = jsonServer
      .create()
      .use((request, response, next) => serveApp(site.app)(request, response, next))
      .use(jsonServer.bodyParser)
      .use('/api', (request, response, next) => site.network(request, response, next))
      .use('/api', (request, _response, next) => {
        const { method, body } = request;
        const key = request.get('Idempotency-Key');
        // A copy, since json-server writes the new id into the body.
        if (method !== 'GET') site.delivered.push({ method, key, body: { ...body } });
        next();
      })
      .use(api);
    site.url = await listen(t, front);
    site.#directUrl = `${await listen(t, api)}/api/widgets`;
    return site;
  }

  /** What the server holds, whatever the state of the network. */
  async widgets(): Promise<Widget[]> {
    return (await fetch(this.#directUrl)).json();
  }

  /** A change by someone on another machine. */
  async patchElsewhere(id: number, changes: Partial<Widget>): Promise<void> {
    const { ok, status } = await send(`${this.#directUrl}/${id}`, 'PATCH', changes);
    if (!ok) throw new Error(`Widget ${id} could not be changed: ${status}`);
  }
}
