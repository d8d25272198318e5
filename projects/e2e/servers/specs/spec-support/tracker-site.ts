import type { RequestHandler } from 'express';
import jsonServer from 'json-server';
import { request as httpRequest } from 'node:http';
import type { TestContext } from 'node:test';
import { UP } from '../../../browser/spec-support/networks';
import { listen, serveApp } from '../../../browser/spec-support/server';

/** The tracker's page and an API on one origin, with a network that a spec can break. */
export class TrackerSite {
  url = '';
  network: RequestHandler = UP;
  /** Each write that the API answered, as `'POST /projects 201'`. */
  readonly writes: string[] = [];

  static async start(t: TestContext, api: RequestHandler): Promise<TrackerSite> {
    const site = new TrackerSite();
    const front = jsonServer
      .create()
      .use(serveApp('tracker'))
      .use((request, response, next) => site.network(request, response, next))
      .use(({ method, originalUrl }, response, next) => {
        const isSignIn = method === 'POST' && originalUrl.includes('/login');
        if (method !== 'GET' && !isSignIn) {
          response.on('finish', () =>
            site.writes.push(`${method} ${originalUrl} ${response.statusCode}`),
          );
        }
        next();
      })
      .use(api);
    site.url = await listen(t, front);
    return site;
  }
}

/** Passes requests and answers on as they are, with their `Host`, as a reverse proxy does. */
export function proxyTo(origin: string): RequestHandler {
  return (request, response) => {
    const { method, headers, originalUrl: path } = request;
    const forwarded = httpRequest(origin, { method, headers, path, agent: false }, (answer) => {
      response.writeHead(answer.statusCode ?? 502, { ...answer.headers, connection: 'close' });
      answer.pipe(response);
    });
    forwarded.on('error', () => response.destroy());
    request.pipe(forwarded);
  };
}
