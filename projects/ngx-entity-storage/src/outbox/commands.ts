import { assertBody } from '../http/entity-write';
import { StorageError, toStorageError } from '../storage/storage-error';
import { Journal } from './journal';
import { toBody } from './new-entry';
import { randomUuid } from './random';

/** Asks the sender, in whichever tab, to put a failed write back in its place. */
export function retry(
  journal: Journal | undefined,
  id: string,
  given: unknown,
  force?: boolean,
): void {
  const stored = journal?.entries.get(id);
  const failed =
    stored && journal?.view(stored).some((entry) => entry.id === id && entry.state === 'failed');
  if (!failed) {
    // Another tab may have been quicker, which is no error unless an edit would be lost.
    if (given === undefined) return;
    throw new StorageError('invalid', id, 'only a failed write can be given a new body');
  }
  let body: object | undefined;
  if (given !== undefined) {
    assertBody(given, stored.url);
    body = toBody(given, stored);
  }
  try {
    journal?.append({
      command: 'retry',
      target: id,
      rev: stored.rev,
      key: randomUuid(),
      body,
      force,
    });
  } catch (cause) {
    throw toStorageError(cause, stored.url);
  }
}

/** Asks the sender, in whichever tab, to drop a write that the server has not accepted. */
export function discard(journal: Journal | undefined, id: string): void {
  const entry = journal?.entries.get(id);
  if (!entry || entry.sentAt || entry.state === 'done') return;
  try {
    journal?.append({ command: 'discard', target: id, rev: entry.rev });
  } catch {
    // Discarding is how a person makes room, so it has to work without any.
    journal?.remove(id);
  }
}
