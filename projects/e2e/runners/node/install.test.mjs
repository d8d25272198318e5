import { JSDOM } from 'jsdom';
import { FakeStorageArea, installFakeStorage } from 'ngx-entity-storage/fake';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findNode, howToGetNode } from '../../../tools/newer-node.mjs';
import { runNode } from './run-node.mjs';

const newNode = findNode(25);
const skip = !newNode && howToGetNode(25);

const descriptors = (host) =>
  ['localStorage', 'sessionStorage', 'Storage', 'addEventListener', 'dispatchEvent'].map((name) =>
    Object.getOwnPropertyDescriptor(host, name),
  );

function assertHearsAnotherTab(page) {
  const before = [descriptors(globalThis), descriptors(page)];
  const area = new FakeStorageArea();
  const restore = installFakeStorage({ area });
  const heard = [];
  page.addEventListener('storage', ({ key, newValue, storageArea }) =>
    heard.push([key, newValue, storageArea === localStorage]),
  );

  page.localStorage.setItem('own', '1');
  area.openTab().setItem('other', '2');
  restore();

  assert.deepEqual(heard, [['other', '2', true]]);
  assert.deepEqual([descriptors(globalThis), descriptors(page)], before);
}

test('in plain Node, the installed fake hears another tab and leaves no trace', () => {
  assertHearsAnotherTab(globalThis);
});

test('the same holds for a jsdom window, even one whose own storage throws', (t) => {
  globalThis.window = new JSDOM().window;
  t.after(() => delete globalThis.window);
  assert.throws(() => window.localStorage, { name: 'SecurityError' });

  assertHearsAnotherTab(window);
});

test("Node's own localStorage is replaced and put back without being touched", { skip }, () => {
  const script = `
    import { installFakeStorage } from 'ngx-entity-storage/fake';
    const getter = () => Object.getOwnPropertyDescriptor(globalThis, 'localStorage').get;
    const before = getter();
    const restore = installFakeStorage({ seed: { a: 'seeded' } });
    console.log(typeof before, localStorage.a);
    restore();
    console.log(getter() === before);`;

  assert.equal(runNode(['--input-type=module', '-e', script], newNode), 'function seeded\ntrue\n');
});

test("/fake/auto replaces Node's localStorage only where that does not work", { skip }, () => {
  const script = `
    const before = Storage;
    await import('ngx-entity-storage/fake/auto');
    localStorage.setItem('a', 'stored');
    console.log(Storage === before ? 'own' : 'fake', localStorage.getItem('a'));`;
  const run = (...flags) =>
    runNode([...flags, '--no-warnings', '--input-type=module', '-e', script], newNode);

  assert.equal(run(), 'fake stored\n');
  assert.equal(run('--localstorage-file=tmp/packed/storage.db'), 'own stored\n');
});
