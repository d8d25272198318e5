import { it } from 'node:test';
import { checkAnswers } from '../answers/check-answers';
import type { OpenTrials } from '../answers/trial-server';
import { Gateway } from '../spec-support/other-origin';
import { newProfile } from '../spec-support/profile';

/**
 * The cases that only the original error can tell, so their interceptor keeps it. For all others it
 * throws the body with the status, and the library learns the rest from the request's progress.
 */
const NEED_ORIGINAL_ERROR = [
  // XHR reports no progress for an answer without a body, so its URL and headers are lost.
  /^(update|patch|remove) on xhr: 302 to \/login, which has JSON for a GET only/,
  /on xhr: (307 to \/login, then 405|404 from \/login|\d+ with Retry-After)/,
  // Asking XHR for the progress of this POST could bring on a preflight.
  /on xhr: \d+ to the new entity's page .* without the outbox/,
  // No progress event has fetch's `redirected`, or the parser's error.
  /on fetch: (302 to the collection|200 with a page as application\/json|broken JSON)/,
];

it('What an answer proves, behind interceptors', { timeout: 600_000 }, async (t) => {
  const profile = await newProfile(t);
  const tab = await profile.newPage();
  let gateway: Gateway;
  const open: OpenTrials = async (url, api) => {
    gateway = await Gateway.start(t, api);
    await gateway.signIn(profile);
    await tab.goto(url);
  };

  await checkAnswers(t, 'Chromium', open, (title) => ({
    apiOrigin: gateway.url,
    errors: NEED_ORIGINAL_ERROR.some((pattern) => pattern.test(title)) ? 'kept' : 'body',
  }));
});
