import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { eventually } from '../../browser/spec-support/eventually';
import { DOWN, UP } from '../../browser/spec-support/networks';
import { countFiles } from '../../browser/spec-support/outbox-files';
import { query } from './spec-support/real-server';
import { BACKENDS, deliver, reload, startTracker } from './spec-support/tracker-tab';

/** 8 MB that look random and are the same in each run. */
const PHOTO = createHash('shake256', { outputLength: 8 * 1024 * 1024 })
  .update('photo')
  .digest();

for (const backend of BACKENDS) {
  describe(`An 8 MB photo of a project that was made offline, on ${backend}`, () => {
    it('reaches Django once and byte for byte after a reload, and leaves no file', async (t) => {
      const { server, site, tab } = await startTracker(t, 'django', { backend });
      site.network = DOWN;
      await tab.evaluate(() => (document.body.innerHTML = '<input type="file">'));
      await tab.setInputFiles('input', { name: 'gate.jpg', mimeType: 'image/jpeg', buffer: PHOTO });
      await tab.evaluate(async () => {
        const { api, outbox, settle } = tracker;
        const { id } = await settle(api.projects.add({ name: 'Fence' }));
        const body = new FormData();
        body.set('caption', 'The “old” gate');
        body.set('file', document.querySelector('input')!.files![0]);
        const entity = { api: api.projects, id: id! };
        await settle(
          outbox.send({ method: 'POST', url: `/api/projects/${id}/photos/`, body, entity }),
        );
      });
      await reload(tab);
      assert.equal(await countFiles(tab), 1);

      site.network = UP;
      await deliver(tab);

      assert.deepEqual(site.writes, [
        'POST /api/projects/ 201',
        'POST /api/projects/6/photos/ 201',
      ]);
      assert.deepEqual(await query(server, 'SELECT project_id, caption, file FROM photos'), [
        [6, 'The “old” gate', 'gate.jpg'],
      ]);
      const media = join(server.dataDir, 'media');
      assert.deepEqual(readdirSync(media), ['gate.jpg']);
      assert.ok(readFileSync(join(media, 'gate.jpg')).equals(PHOTO), 'The bytes differ');
      await eventually(() => countFiles(tab), 0);
    });
  });
}
