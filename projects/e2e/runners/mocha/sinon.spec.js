import { fillStorage } from 'ngx-entity-storage/fake';
import assert from 'node:assert/strict';
import sinon from 'sinon';

afterEach(() => {
  sinon.restore();
  localStorage.clear();
});

it('spies on localStorage alone, then fills it', () => {
  const setItem = sinon.spy(localStorage, 'setItem');

  localStorage.setItem('a', '1');
  sessionStorage.setItem('b', '2');
  sinon.assert.calledOnceWithExactly(setItem, 'a', '1');
  setItem.restore();
  assert.deepEqual(Reflect.ownKeys(localStorage), ['a']);

  fillStorage();
  assert.throws(() => localStorage.setItem('a', '12'), { name: 'QuotaExceededError', code: 22 });
});

it('sees both storages through a spy on Storage.prototype', () => {
  const getItem = sinon.spy(Storage.prototype, 'getItem');

  localStorage.getItem('a');
  sessionStorage.getItem('b');

  assert.deepEqual(getItem.args, [['a'], ['b']]);
});
