import type { RequestHandler } from 'express';
import type { OutgoingHttpHeaders } from 'node:http';
import { beforeAnswer } from './before-answer';

interface KeyUse {
  readonly fingerprint: string;
  answer?: { status: number; headers: OutgoingHttpHeaders; body: unknown };
}

const REMEMBERED_KEYS = 10_000;

/** Carries a write out once for each `Idempotency-Key`, and gives a resend the first answer. */
export function idempotencyKeys(): RequestHandler {
  const uses = new Map<string, KeyUse>();

  return (request, response, next) => {
    const key = request.get('Idempotency-Key');
    if (key === undefined || ['GET', 'HEAD', 'OPTIONS'].includes(request.method)) return next();

    const refuse = (status: number, error: string): void =>
      void response.status(status).json({ error });
    if (!/^".+"$/.test(key)) return refuse(400, 'Put the Idempotency-Key in double quotes.');

    const fingerprint = JSON.stringify([request.method, request.originalUrl, request.body]);
    const first = uses.get(key);
    if (first) {
      if (first.fingerprint !== fingerprint) {
        return refuse(422, 'This Idempotency-Key was used for a different request.');
      }
      if (!first.answer) return refuse(409, 'The first request with this key is in progress.');
      response.status(first.answer.status).set(first.answer.headers).send(first.answer.body);
      return;
    }

    const use: KeyUse = { fingerprint };
    uses.set(key, use);
    const [oldest] = uses.keys();
    if (uses.size > REMEMBERED_KEYS) uses.delete(oldest);

    beforeAnswer(response, (body) => {
      // A fault of the server is not the write's outcome, so a resend may try again.
      if (response.statusCode >= 500) uses.delete(key);
      else use.answer = { status: response.statusCode, headers: response.getHeaders(), body };
    });
    next();
  };
}
