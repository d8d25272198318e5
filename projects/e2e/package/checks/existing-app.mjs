import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { chromeFlags, findChrome } from '../../../tools/chrome.mjs';
import { startSite } from '../existing-app/api.mjs';
import { addProject } from '../existing-app/project.mjs';
import { applyDiff, diffsOfPage, originalFiles } from '../existing-app/steps.mjs';
import { openTab } from './site.mjs';

const ON_INDEXED_DB_AND_FETCH = `--- src/app/app.config.ts
+import { withFetch } from '@angular/common/http';
+import { withIndexedDb } from 'ngx-entity-storage';
@@
-    provideHttpClient(withInterceptors([auth, errors, me, posts])),
+    provideHttpClient(withFetch(), withInterceptors([auth, me, posts, errors])),
     provideLocalStorage(
+      withIndexedDb(),
`;

/** This adds a project to the workspace, so it comes after the tests that name none. */
export function itTakesAnExistingAppOffline(app) {
  /** Opens one version of the app, with Ann signed in and her posts on the page. */
  async function open(t, version) {
    const site = await startSite(t, join(app.folder, 'dist/blog/browser'));
    const tab = await openTab(t);
    const type = (label, text) => tab.page.getByLabel(label).fill(text);
    const signIn = async (name) => {
      await type('Name', name);
      await tab.click('Sign in');
      await tab.shows('h1', [name]);
    };
    await tab.page.goto(`${site.url}?${version}`);
    await signIn('Ann');
    await tab.shows('.post', ['Bolts by Ann, 0']);
    const restart = ({ isDown }) => ((site.isDown = isDown), tab.page.reload());
    // A reload here could cut off the answer to a write, which this server would then make twice.
    const reconnect = () => {
      site.isDown = false;
      return tab.page.evaluate(() => window.dispatchEvent(new Event('online')));
    };
    return { site, tab, type, signIn, restart, reconnect };
  }

  describe('An existing app', () => {
    it('takes the steps of its page, the first in ten lines and with no spec changed', () => {
      const diffs = diffsOfPage();
      assert.equal(diffs.length, 3);
      assert.ok(diffs[0].match(/^\+./gm).length <= 10);
      assert.doesNotMatch(diffs[0], /\.spec\.ts/);

      const before = originalFiles();
      const reads = applyDiff(before, diffs[0]);
      const writes = applyDiff(reads, diffs[1]);
      const edits = applyDiff(writes, diffs[2]);
      const database = applyDiff(reads, ON_INDEXED_DB_AND_FETCH);
      addProject(app, 'blog', { before, reads, database, writes, edits }, ['reads', 'writes']);
      assert.doesNotMatch(app.ng('build blog'), /\[WARNING\]/);
    });

    it('passes its specs after the first two steps', async () => {
      const browser = { CHROME_BIN: await findChrome(), CHROME_FLAGS: chromeFlags.join(' ') };
      assert.match(app.ng('test blog', browser), /Executed 4 of 4 SUCCESS|Tests +4 passed/);
    });

    it('is signed out by an outage, before any step', async (t) => {
      const { tab, restart } = await open(t, 'before');
      await restart({ isDown: true });
      await tab.shows('h1', ['Welcome']);
    });

    for (const [version, place] of Object.entries({
      reads: 'localStorage',
      database: 'IndexedDB',
    })) {
      it(`starts and reads offline from ${place}, and leaves nothing at sign-out`, async (t) => {
        const { site, tab, signIn, restart } = await open(t, version);
        const hasCopies = (count) => tab.page.evaluate(waitForCopies, { place, count });
        await hasCopies(2);
        await restart({ isDown: true });
        await tab.shows('h1, h2, .post', ['Ann', '1 posts', 'Bolts by Ann, 0']);

        await tab.click('Sign out');
        await hasCopies(0);

        site.isDown = false;
        await signIn('Bob');
        await hasCopies(2);
        await restart({ isDown: true });
        await tab.shows('h1, .post', ['Bob', 'Nuts by Bob, 0']);

        site.users.clear();
        await restart({ isDown: false });
        await tab.shows('h1', ['Welcome']);
        await hasCopies(1);
      });
    }

    it('delivers a queued like after the session has ended, and shows a refusal', async (t) => {
      const { site, tab, signIn, restart, reconnect } = await open(t, 'writes');
      site.isDown = true;
      await tab.click('Like Bolts');
      await tab.click('Like Bolts');
      await restart({ isDown: true });
      await tab.shows('output', ['2 waiting']);

      site.users.clear();
      await reconnect();
      await tab.shows('h1', ['Welcome']);
      await signIn('Ann');

      await tab.shows('output', ['0 waiting']);
      assert.equal(site.posts[0].likes, 1);
      assert.match(await tab.page.getByRole('alert').textContent(), /422|Liked before/);
    });

    it('shows pending edits, and follows the slugs that the server gives', async (t) => {
      const { site, tab, type, restart, reconnect } = await open(t, 'edits');
      site.isDown = true;
      await type('Title', 'Washers');
      await tab.click('Publish');
      await tab.click('Like Washers');
      await type('Title', 'Long bolts');
      await tab.click('Rename Bolts');
      await tab.click('Like Long bolts');
      await restart({ isDown: true });
      await tab.shows('output, h2, .post', [
        '4 waiting',
        '1 posts',
        'Long bolts by Ann, 0',
        'Washers by Ann, 0',
      ]);

      await reconnect();
      await tab.shows('output, [role=alert]', ['0 waiting']);
      assert.deepEqual(
        site.posts.filter(({ author }) => author === 'Ann'),
        [
          { slug: 'long-bolts', title: 'Long bolts', author: 'Ann', likes: 1 },
          { slug: 'washers', title: 'Washers', author: 'Ann', likes: 1 },
        ],
      );

      await tab.click('Sign out');
      await tab.shows('h1', ['Welcome']);
      assert.doesNotMatch(
        await tab.page.evaluate(() => `${Object.values(localStorage)}`),
        /"author"/,
      );
    });
  });
}

/** Runs in the page. It throws unless the number of saved responses in a place comes to `count`. */
async function waitForCopies({ place, count }) {
  const resultOf = (request) =>
    new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const countCopies = async () => {
    if (place === 'localStorage')
      return Object.keys(localStorage).filter((key) => key.includes('@nes/saved:')).length;
    const name = 'ngx-entity-storage-entities';
    // Opening a database that is not there yet would make one without the library's table.
    if (!(await indexedDB.databases()).some((database) => database.name === name)) return 0;
    const database = await resultOf(indexedDB.open(name));
    const keys = await resultOf(database.transaction('values').objectStore('values').getAllKeys());
    database.close();
    return keys.filter((key) => key[2] === 'copy').length;
  };
  for (let tries = 0; (await countCopies()) !== count; tries++) {
    if (tries === 400) throw new Error(`${place} has ${await countCopies()} copies, not ${count}.`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}
