/** What went wrong. Branch on this, never on a message. */
export type StorageErrorCode =
  'quota' | 'unavailable' | 'invalid' | 'corrupt' | 'version' | 'offline';

declare const ngDevMode: unknown;

const ADVICE: Record<StorageErrorCode, string> = {
  quota: 'Remove data that is no longer needed, then try again.',
  unavailable: 'Check that the browser allows site data.',
  invalid: 'Correct the value, or the options it is checked against, then try again.',
  corrupt:
    'The stored text is kept. Repair it, or call clear() on a store or remove() on a signal.',
  version: 'The stored data is kept. Reload to get the newest app, or correct its migrations.',
  offline: 'Call workOffline(false) first, or add withOutbox() to queue writes.',
};

/**
 * A write that could not be stored, or a fault found in stored data.
 *
 * @example
 * ```ts
 * try {
 *   store.add(widget);
 * } catch (error) {
 *   if (error instanceof StorageError && error.code === 'quota') askToFreeSpace();
 * }
 * ```
 */
export class StorageError extends Error {
  /** Always `'StorageError'`, also in a minified build. */
  override readonly name: string = 'StorageError';
  /** @internal What went wrong, without the key and the advice. */
  readonly problem: string;

  constructor(
    /** What went wrong. Branch on this, since production builds shorten the message. */
    readonly code: StorageErrorCode,
    /** The storage key concerned, or the URL for a fault of a request. */
    readonly key: string,
    problem: string,
    options?: { cause?: unknown },
  ) {
    const advice = typeof ngDevMode === 'undefined' || ngDevMode ? ` ${ADVICE[code]}` : '';
    super(`"${key}": ${problem}.${advice}`, options);
    this.problem = problem;
  }
}

const QUOTA_ERROR_NAMES = [
  'QuotaExceededError',
  'QUOTA_EXCEEDED_ERR',
  'NS_ERROR_DOM_QUOTA_REACHED',
];

/** That of a `StorageError`, the standard's, and that of older versions of Firefox. */
const QUOTA_ERROR_CODES = ['quota', 22, 1014];

/**
 * Whether an error means that storage is full, be it any browser's own or a `StorageError`.
 *
 * @example
 * ```ts
 * expect(() => store.add(widget)).toThrowMatching(isQuotaExceededError);
 * ```
 */
export function isQuotaExceededError(error: unknown): boolean {
  const { name, code } = Object(error) as { name: string; code: string | number };
  return QUOTA_ERROR_NAMES.includes(name) || QUOTA_ERROR_CODES.includes(code);
}

/**
 * An error whose advice fits its cause better than that of its code does.
 *
 * @param advice Pass it behind a check of `ngDevMode`, so that a production build drops the text.
 */
export function withAdvice(error: StorageError, advice: string): StorageError {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const usualAdvice = ADVICE[error.code];
    const problem = error.message.slice(0, -usualAdvice.length);
    error.stack = error.stack?.replace(usualAdvice, () => advice);
    error.message = problem + advice;
  }
  return error;
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Names the cause of a failed call to storage. */
export function toStorageError(cause: unknown, key: string): StorageError {
  if (cause instanceof StorageError) return cause;
  if (isQuotaExceededError(cause)) {
    return new StorageError('quota', key, 'storage is full', { cause });
  }
  let problem = `storage failed (${messageOf(cause)})`;
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && cause instanceof TypeError) {
    problem += '. If it is a mock that lacks a member, use provideMockStorage() in its place';
  }
  return new StorageError('unavailable', key, problem, { cause });
}
