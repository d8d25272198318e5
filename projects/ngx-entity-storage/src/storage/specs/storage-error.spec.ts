import { isQuotaExceededError, StorageError } from 'ngx-entity-storage';

describe('isQuotaExceededError', () => {
  it("knows every browser's form, and the library's own", () => {
    const errors = [
      new DOMException('', 'QuotaExceededError'),
      { name: 'NS_ERROR_DOM_QUOTA_REACHED', code: 1014 },
      { name: 'QUOTA_EXCEEDED_ERR' },
      new StorageError('quota', 'key', 'storage is full'),
    ];
    expect(errors.map(isQuotaExceededError)).toEqual([true, true, true, true]);
  });

  it('is false for anything else', () => {
    const others = [
      null,
      undefined,
      'QuotaExceededError',
      new DOMException('', 'SecurityError'),
      { name: 'ApiQuotaExceededError' },
      { name: 'QuotaExceededErrorHandled' },
      { name: 'quota_exceeded_error' },
      { name: Symbol() },
      { name: 'QuotaError', code: '22' },
      new StorageError('invalid', 'key', 'quota'),
    ];
    expect(others.filter(isQuotaExceededError)).toEqual([]);
  });
});
