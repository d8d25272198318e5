// @vitest-environment jsdom
import '@angular/compiler';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { installFakeStorage } from 'ngx-entity-storage/fake';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';
import { expect, it, onTestFinished, vi } from 'vitest';

it('is detected without globals', () => {
  TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
  TestBed.configureTestingModule({ providers: [provideMockStorage(0)] });
  const { local } = TestBed.inject(MockStorageController);

  expect('vi' in globalThis).toBe(false);
  expect(() => local.setItem('a', 'b')).toThrow(/exceeded the quota/);
  expect(local.setItem).toHaveBeenCalledWith('a', 'b');
});

it('spies on the installed localStorage alone', () => {
  onTestFinished(installFakeStorage({ quotaBytes: 4 }));
  const setItem = vi.spyOn(window.localStorage, 'setItem');

  sessionStorage.setItem('a', 'b');
  expect(() => localStorage.setItem('a', 'bc')).toThrow(/exceeded the quota/);

  expect(setItem.mock.calls).toEqual([['a', 'bc']]);
  setItem.mockRestore();
  expect([vi.isMockFunction(localStorage.setItem), localStorage.length]).toEqual([false, 0]);
});
