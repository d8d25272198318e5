import type { Request, RequestHandler, Response } from 'express';

export const UP: RequestHandler = (_request, _response, next) => next();

export const DOWN: RequestHandler = (request) => void request.socket.destroy();

export const WIFI_LOGIN: RequestHandler = (_request, response) =>
  void response.type('html').send('<!doctype html><title>Sign in to use this network</title>');

/** Reads work, and writes get no connection. */
export const READS_ONLY: RequestHandler = (request, response, next) =>
  (request.method === 'GET' ? UP : DOWN)(request, response, next);

/** Lets the server act on each request, but keeps back its answer to the first that `matches`. */
export function withholdAnswer(matches: (request: Request) => boolean): {
  network: RequestHandler;
  withheld: () => Request | undefined;
  release: () => void;
} {
  let withheld: Request | undefined;
  let answer: () => void;
  let chosen = false;
  return {
    withheld: () => withheld,
    release: () => answer(),
    network: (request, response, next) => {
      if (!chosen && matches(request)) {
        chosen = true;
        const end = response.end;
        response.end = (...parts: unknown[]): Response => {
          withheld = request;
          answer = () => Reflect.apply(end, response, parts);
          return response;
        };
      }
      next();
    },
  };
}

/** A server that is slow to act on the first write, until `release()`. */
export function holdFirstWrite(): {
  network: RequestHandler;
  arrived: () => number;
  release: () => void;
} {
  let arrived = 0;
  let proceed: () => void;
  return {
    arrived: () => arrived,
    release: () => proceed(),
    network: (request, _response, next) => {
      if (request.method !== 'GET' && ++arrived === 1) proceed = next;
      else next();
    },
  };
}

/** A proxy whose limit on a body's size is below that of any photo. */
export const REFUSES_UPLOADS: RequestHandler = (request, response, next) => {
  if (Number(request.get('Content-Length') ?? 0) < 10_000) return next();
  response.status(413).type('html').send('<html><h1>413 Request Entity Too Large</h1></html>');
};
