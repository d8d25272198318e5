import jsonServer from 'json-server';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { add, BOLT, drained, started } from './spec-support/harness-tab';
import { newProfile } from './spec-support/profile';
import { listen, serveApp } from './spec-support/server';

/** The harness at `/shop/` and at `/admin/`, each with an API of its own. */
function twoApps(posted: string[]) {
  const page = readFileSync('tmp/e2e/harness/browser/index.html', 'utf8');
  return jsonServer
    .create()
    .get('/:app/', ({ params }, response) => {
      response.send(page.replace('<base href="/"', `<base href="/${params['app']}/"`));
    })
    .post('/:app/api/widgets', ({ path }, response) => {
      posted.push(path);
      response.status(201).json({ ...BOLT, id: 7 });
    })
    .use('/:app', serveApp('harness'));
}

for (const backend of ['xhr', 'fetch']) {
  describe(`Two applications on one origin, on ${backend}`, () => {
    it('send a write with a relative URL to where its own application meant it', async (t) => {
      const posted: string[] = [];
      const origin = await listen(t, twoApps(posted));
      const tab = await (await newProfile(t)).newPage();
      const query = new URLSearchParams({ backend, url: 'api/widgets' });
      await tab.goto(`${origin}/shop/?${query}`);
      await started(tab);
      await tab.evaluate(() => app.connectivity.workOffline(true));
      await add(tab, BOLT);

      await tab.goto(`${origin}/admin/?${query}`);
      await started(tab);
      await drained(tab);
      await add(tab, BOLT);

      assert.deepEqual(posted, ['/shop/api/widgets', '/admin/api/widgets']);
    });
  });
}
