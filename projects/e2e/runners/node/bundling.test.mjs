import { build, transform } from 'esbuild';
import { createFakeStorage, fillStorage } from 'ngx-entity-storage/fake';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';

test('/fake/auto survives tree-shaking, and brings in no other package', async () => {
  const { outputFiles, metafile } = await build({
    stdin: { contents: "import 'ngx-entity-storage/fake/auto';", resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const page = { EventTarget };

  runInNewContext(`${outputFiles[0].text}; localStorage.setItem('a', 1);`, page);

  assert.equal(page.localStorage.getItem('a'), '1');
  const others = Object.keys(metafile.inputs).filter((path) => !/storage-fake/.test(path));
  assert.deepEqual(others, ['<stdin>']);
});

test('fillStorage works from its text alone, also when compiled to keep names', async () => {
  const { code } = await transform(`${fillStorage}`, { keepNames: true });
  const text = runInNewContext(`${code}; String(fillStorage)`);
  const localStorage = createFakeStorage({ quotaBytes: 100 });

  runInNewContext(`(${text})()`, { localStorage });

  assert.throws(() => localStorage.setItem('a', ''), { name: 'QuotaExceededError' });
});
