import type { RequestHandler } from 'express';
import { createHash } from 'node:crypto';
import { beforeAnswer } from './before-answer';

/**
 * Sends a strong `ETag` with each single entity, and answers 412 to a stale `If-Match`.
 * Mount it on a path with an optional `:id`.
 */
export function strongEtags(find: (id: unknown) => object | undefined): RequestHandler {
  // json-server acts a timer later than it is called. Without taking turns, two writes could both
  // pass the check against the same version.
  let previousAnswered = Promise.resolve();

  return async (request, response, next) => {
    const turn = previousAnswered;
    previousAnswered = new Promise((resolve) => beforeAnswer(response, () => resolve()));
    await turn;

    const current = find(request.params['id']);
    const condition = request.get('If-Match');
    if (current && condition !== undefined && !satisfies(current, condition)) {
      response.status(412).json({ error: 'The entity has changed since it was read.', current });
      return;
    }

    beforeAnswer(response, () => {
      const entity = find(response.locals['data']?.id);
      if (entity) response.set('ETag', etagOf(entity));
      response.set('Cache-Control', 'no-store');
    });
    next();
  };
}

function satisfies(entity: object, condition: string): boolean {
  const tags = condition.split(',').map((tag) => tag.trim());
  return tags.includes('*') || tags.includes(etagOf(entity));
}

function etagOf(entity: object): string {
  return `"${createHash('sha256').update(JSON.stringify(entity)).digest('base64url').slice(0, 16)}"`;
}
