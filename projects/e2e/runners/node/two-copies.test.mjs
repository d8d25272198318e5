import '@angular/compiler';
import {
  DOCUMENT,
  Injector,
  NgZone,
  PLATFORM_ID,
  ɵINJECTOR_SCOPE,
  ɵNoopNgZone,
} from '@angular/core';
import { createFakeStorage } from 'ngx-entity-storage/fake';
import assert from 'node:assert/strict';
import { test } from 'node:test';

test('applications with their own copies of the library follow each other', async () => {
  const page = Object.assign(new EventTarget(), { localStorage: createFakeStorage() });
  const providers = [
    { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
    { provide: DOCUMENT, useValue: { defaultView: page } },
    { provide: PLATFORM_ID, useValue: 'browser' },
    { provide: NgZone, useValue: new ɵNoopNgZone() },
  ];
  const url = import.meta.resolve('ngx-entity-storage');
  const copies = [await import(`${url}?first`), await import(`${url}?second`)];
  const [first, second] = copies.map(({ storedSignal }) =>
    storedSignal('count', 0, { injector: Injector.create({ providers }) }),
  );
  assert.notEqual(copies[0].LOCAL_STORAGE, copies[1].LOCAL_STORAGE);
  assert.equal(second(), 0);

  first.set(1);

  assert.equal(second(), 1);
});
