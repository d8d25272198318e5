import type { Response } from 'express';

/**
 * Calls `listener` with the body just before it is sent. Unlike the `finish` event, this also
 * happens when the client has gone, which is when a resend is most likely.
 */
export function beforeAnswer(response: Response, listener: (body: unknown) => void): void {
  const send = response.send;
  response.send = (body: unknown) => {
    response.send = send;
    listener(body);
    return response.send(body);
  };
}
