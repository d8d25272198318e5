import type { RequestHandler } from 'express';
import jsonServer from 'json-server';
import type { TestContext } from 'node:test';
import type { BrowserContext } from 'playwright-core';
import type { ErrorStyle } from '../../harness/interceptors';
import { openHarness } from './harness-tab';
import { UP } from './networks';
import { newProfile } from './profile';
import { listen, proxyTo, Site, stockApi } from './server';

/** What stands before an API on another origin: a proxy, then CORS, then the check of a token. */
export class Gateway {
  url = '';
  /** What this answers itself has no CORS headers, like nginx's own error pages. */
  proxy: RequestHandler = UP;
  allowsIdempotencyKey = true;
  #token = 1;

  static async start(t: TestContext, api: RequestHandler): Promise<Gateway> {
    const gateway = new Gateway();
    const application = jsonServer
      .create()
      .set('etag', false)
      .use((request, response, next) => {
        // Chromium silently repeats a request that fails on a reused connection.
        response.set('Connection', 'close');
        gateway.proxy(request, response, next);
      })
      .use(gateway.#allowOrigin)
      .all('/token', gateway.#grantToken)
      .use(gateway.#checkToken)
      .use(api);
    gateway.url = await listen(t, application);
    return gateway;
  }

  signIn(profile: BrowserContext): Promise<void> {
    return profile.addCookies([{ name: 'session', value: 'ann', url: this.url, httpOnly: true }]);
  }

  expireToken(): void {
    this.#token++;
  }

  readonly #allowOrigin: RequestHandler = (request, response, next) => {
    const key = this.allowsIdempotencyKey ? ', Idempotency-Key' : '';
    response.set({
      'Access-Control-Allow-Origin': request.get('Origin'),
      'Access-Control-Allow-Credentials': 'true',
      'Access-Control-Allow-Methods': 'GET, POST, PUT, PATCH, DELETE',
      'Access-Control-Allow-Headers': `Content-Type, Authorization, If-Match${key}`,
      'Access-Control-Expose-Headers': 'Date, ETag, Location, Retry-After',
    });
    if (request.method === 'OPTIONS') response.sendStatus(204);
    else next();
  };

  readonly #grantToken: RequestHandler = (request, response) => {
    response.set('Cache-Control', 'no-store');
    if (request.get('Cookie') === 'session=ann') response.json({ access_token: `${this.#token}` });
    else response.status(400).json({ error: 'invalid_grant' });
  };

  readonly #checkToken: RequestHandler = (request, response, next) => {
    if (request.get('Authorization') === `Bearer ${this.#token}`) next();
    else response.sendStatus(401);
  };
}

/** The harness behind ordinary interceptors, signed in to an API that ignores `Idempotency-Key`. */
export async function startOrdinaryApp(t: TestContext, backend: string, errors: ErrorStyle) {
  const site = await Site.start(t, 'harness', stockApi());
  const gateway = await Gateway.start(t, proxyTo(site.url));
  const profile = await newProfile(t);
  await gateway.signIn(profile);
  const tab = await openHarness(profile, site, { backend, errors, apiOrigin: gateway.url });
  return { site, gateway, profile, tab };
}
