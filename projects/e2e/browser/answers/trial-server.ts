import type { RequestHandler, Response } from 'express';
import jsonServer from 'json-server';
import type { TestContext } from 'node:test';
import type { Outcome, Trial } from '../../harness/trial';
import { listen, serveApp } from '../spec-support/server';
import { reply } from './replies';

const REQUESTS = {
  add: 'POST /api/widgets',
  update: 'PUT /api/widgets/7',
  patch: 'PATCH /api/widgets/7',
  remove: 'DELETE /api/widgets/7',
  getAll: 'GET /api/widgets',
  getById: 'GET /api/widgets/7',
};

interface Script {
  readonly answer: RequestHandler;
  readonly routes?: Record<string, RequestHandler>;
}

interface Poll {
  readonly report: { outcome?: Outcome; fault?: string };
  readonly response: Response;
}

/** Opens the page at a URL. It can also serve the API on another origin. */
export type OpenTrials = (url: string, api: RequestHandler) => Promise<unknown>;

/** Hands trials to the page that `open` opens, one at a time, and answers their requests. */
export async function startTrials(t: TestContext, open: OpenTrials) {
  let routes: Record<string, RequestHandler> = {};
  let requests: string[] = [];
  let onPoll: (poll: Poll) => void;
  const nextPoll = () => new Promise<Poll>((resolve) => (onPoll = resolve));

  const api: RequestHandler = (request, response, next) => {
    const name = `${request.method} ${request.path}`;
    requests.push(name);
    // A browser would remember a permanent redirect for the next trial.
    response.set('Cache-Control', 'no-store');
    (routes[name] ?? reply(404))(request, response, next);
  };
  const application = jsonServer
    .create()
    .use(serveApp('harness'))
    .use(jsonServer.bodyParser)
    .post('/trials', ({ body }, response) => onPoll({ report: body, response }))
    .use(api);
  const url = await listen(t, application);
  let [poll] = await Promise.all([nextPoll(), open(`${url}/?trials`, api)]);

  return async (trial: Trial, script: Script): Promise<Outcome & { attempts: number }> => {
    const own = REQUESTS[trial.call];
    routes = { ...script.routes, [own]: script.answer };
    requests = [];
    poll.response.json(trial);
    poll = await nextPoll();
    const { outcome, fault } = poll.report;
    if (!outcome) throw new Error(fault);
    return { ...outcome, attempts: requests.filter((name) => name === own).length };
  };
}

export type RunTrial = Awaited<ReturnType<typeof startTrials>>;
