import { injectDeadline } from '../../storage/timing/deadline';

const DEADLINE_SECONDS = 10;

/** IndexedDB has left a request without an answer. */
export class NoAnswerError extends Error {
  constructor() {
    super(`IndexedDB did not answer within ${DEADLINE_SECONDS} seconds`);
  }
}

/** Settles as the answer does, or rejects with a `NoAnswerError` if that takes too long. */
export type AnswerDeadline = <R>(answer: Promise<R>) => Promise<R>;

export function injectAnswerDeadline(): AnswerDeadline {
  const withDeadline = injectDeadline();
  // One error for all, since making its stack trace would slow every transaction.
  const error = new NoAnswerError();
  return (answer) => withDeadline(answer, DEADLINE_SECONDS * 1000, error);
}
