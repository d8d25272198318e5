import type { RequestHandler } from 'express';
import jsonServer from 'json-server';
import type { TestContext } from 'node:test';
import { UP } from '../../../browser/spec-support/networks';
import { listen, serveApp } from '../../../browser/spec-support/server';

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
