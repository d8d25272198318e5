import '@angular/compiler';
import { DOCUMENT, Injector } from '@angular/core';
import { use } from 'chai';
import spies from 'chai-spies';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import sinon from 'sinon';

function writeWith(spy) {
  const providers = [provideMockStorage(4, { spy }), { provide: DOCUMENT, useValue: {} }];
  const { local } = Injector.create({ providers }).get(MockStorageController);
  local.setItem('a', 'b');
  assert.throws(() => local.setItem('a', 'bc'), { name: 'QuotaExceededError' });
  assert.equal(local.getItem('a'), 'b');
  return local.setItem;
}

test('the mock works with no spy library', () => {
  writeWith(undefined);
});

test('the mock takes its spies from sinon', () => {
  sinon.assert.calledWithExactly(writeWith(sinon.spy), 'a', 'b');
});

test('the mock takes its spies from chai-spies', () => {
  const { expect, spy } = use(spies);
  expect(writeWith(spy)).to.have.been.called.with.exactly('a', 'b');
});
