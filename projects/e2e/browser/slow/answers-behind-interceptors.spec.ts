import { it } from 'node:test';
import { checkAnswers } from '../answers/check-answers';
import { Gateway } from '../spec-support/other-origin';
import { newProfile } from '../spec-support/profile';

it(
  'What an answer proves, on another origin and behind interceptors ',
  { timeout: 600_000 },
  async (t) => {
    const profile = await newProfile(t);
    const tab = await profile.newPage();
    await checkAnswers(t, 'Chromium', async (url, api) => {
      const gateway = await Gateway.start(t, api);
      await gateway.signIn(profile);
      await tab.goto(url);
      return { apiOrigin: gateway.url, errors: 'kept' };
    });
  },
);
