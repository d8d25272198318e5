import { it } from 'node:test';
import { checkAnswers } from '../answers/check-answers';
import { openFirefox, openWebKit } from '../spec-support/other-engines';
import { newProfile } from '../spec-support/profile';

it('What an answer proves, in Chromium', { timeout: 600_000 }, async (t) => {
  const tab = await (await newProfile(t)).newPage();
  await checkAnswers(t, 'Chromium', (url) => tab.goto(url));
});

// Each engine words its JSON errors in its own way, and on fetch they are all there is to read.
it('What an answer proves, in Firefox', { timeout: 600_000 }, (t) =>
  checkAnswers(t, 'Firefox', (url) => openFirefox(t, url)),
);

it('What an answer proves, in WebKit', { timeout: 600_000 }, (t) =>
  checkAnswers(t, 'WebKit', (url) => openWebKit(t, url)),
);
