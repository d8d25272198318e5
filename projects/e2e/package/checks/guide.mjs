import jsonServer from 'json-server';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { root } from '../../../tools/built-package.mjs';
import { codeBlocks } from '../../../tools/docs/code-blocks.mjs';
import { openTab, serve } from './site.mjs';

const blocksOf = (page) => codeBlocks(readFileSync(join(root, page), 'utf8'));

/** The guide's json-server on a free port. While `isDown`, it drops every connection. */
async function startApi(t, data) {
  const router = jsonServer.router(data);
  const api = { isDown: false, names: () => router.db.getState().items.map(({ name }) => name) };
  const server = jsonServer
    .create()
    .use((request, _, next) => (api.isDown ? request.socket.destroy() : next()))
    .use(jsonServer.defaults({ logger: false }), router)
    .listen(0, '127.0.0.1');
  t.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return Object.assign(api, { host: `127.0.0.1:${server.address().port}` });
}

/** This adds a project to the workspace, so it comes after the tests that name none. */
export function itFollowsTheGuide(app) {
  it('builds and runs the files of the guide and the README', async (t) => {
    const guide = blocksOf('docs/guide.md');
    const api = await startApi(t, JSON.parse(guide.find((b) => b.language === 'json').code));
    app.ng('generate application shop --skip-package-json --defaults');
    app.ng('add ngx-entity-storage --project shop --offline-writes');
    const config = app.read('projects/shop/src/app/app.config.ts');
    assert.match(config, /provideLocalStorage\(withOutbox\(\), withReadBack\(\)\)/);
    for (const { path, code } of [...guide, ...blocksOf('README.md')]) {
      if (!path) continue;
      const source = code.replaceAll('localhost:3000', api.host);
      writeFileSync(join(app.folder, 'projects/shop', path), source);
    }

    assert.match(app.ng('test shop --no-watch'), /Tests +2 passed/);
    assert.doesNotMatch(app.ng('build shop'), /\[WARNING\]/);

    const [site, tab] = [await serve(t, join(app.folder, 'dist/shop/browser')), await openTab(t)];
    await tab.page.goto(site.url);
    await tab.shows('li', ['Bread']);

    api.isDown = true;
    await tab.page.reload();
    await tab.page.getByText('This is a saved copy.').waitFor();
    await tab.page.getByLabel('New item').fill('Milk');
    await tab.click('Add');
    await tab.shows('li', ['Bread', 'Milk']);
    await tab.page.reload();
    await tab.page.getByText('Waiting to be sent: 1').waitFor();
    await tab.shows('li', ['Bread', 'Milk']);

    const draftRow = await tab.page.locator('li').last().elementHandle();
    api.isDown = false;
    await tab.page.getByText('Waiting to be sent').waitFor({ state: 'detached', timeout: 70_000 });
    await tab.shows('li', ['Bread', 'Milk']);
    assert.deepEqual(api.names(), ['Bread', 'Milk']);
    assert.ok(await draftRow.evaluate((row) => row.isConnected), 'The real id kept the row.');
  });
}
