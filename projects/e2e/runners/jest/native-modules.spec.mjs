import '@angular/compiler';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { jest } from '@jest/globals';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';

TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());

it('spies on a full storage with the factory that it is given', () => {
  TestBed.configureTestingModule({ providers: [provideMockStorage(0, { spy: jest.fn })] });
  const { local } = TestBed.inject(MockStorageController);

  expect(() => local.setItem('a', 'b')).toThrow(/exceeded the quota/);
  expect(local.setItem).toHaveBeenCalledWith('a', 'b');
});
