import type { RequestHandler } from 'express';
import jsonServer from 'json-server';
import type { TestContext } from 'node:test';
import { UP } from '../../../browser/spec-support/networks';
import { forward, listen, serveApp } from '../../../browser/spec-support/server';
import type { RealServer } from './real-server';

export const isWrite = (method: string) => !['GET', 'OPTIONS'].includes(method);

/** The tracker's page and an API, with a network that a spec can break. */
export class TrackerSite {
  url = '';
  /** Where a page finds the API if it is to be on another origin. */
  otherOrigin = '';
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
        if (isWrite(method) && !isSignIn) {
          response.on('finish', () =>
            site.writes.push(`${method} ${originalUrl} ${response.statusCode}`),
          );
        }
        next();
      })
      .use(api);
    site.url = await listen(t, front);
    site.otherOrigin = await listen(t, front);
    return site;
  }
}

/**
 * Brings the network up, but loses the answer to the first write: the server acts on it, and the
 * browser gets `instead`. That write is not in `site.writes`. Gives whether this has happened.
 */
export function loseFirstAnswer(site: TrackerSite, server: RealServer, instead: RequestHandler) {
  let wasAccepted = false;
  site.network = (request, response, next) => {
    if (!isWrite(request.method)) return next();
    site.network = UP;
    forward(request, server.url, (answer) => {
      wasAccepted = answer.resume().statusCode! < 300;
      instead(request, response, next);
    });
  };
  return () => wasAccepted;
}
