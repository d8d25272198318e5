const DEADLINE_SECONDS = 10;

/** IndexedDB has left a request without an answer. */
export class NoAnswerError extends Error {
  constructor() {
    super(`IndexedDB did not answer within ${DEADLINE_SECONDS} seconds`);
  }
}

/** Settles as the answer does, or rejects with a `NoAnswerError` if that takes too long. */
export function withDeadline<R>(answer: Promise<R>): Promise<R> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new NoAnswerError()), DEADLINE_SECONDS * 1000);
    answer.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
