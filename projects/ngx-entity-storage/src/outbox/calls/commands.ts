import { assertJson, assertJsonObject, copyAsJson, pickFields } from '../../http/json';
import { withVersionOf } from '../../http/writes/describe/describe-base';
import { describePayload } from '../../http/writes/describe/describe-payload';
import { StorageError, toStorageError } from '../../storage/storage-error';
import { ReadBackHooks } from '../attempts/read-back-hooks';
import { Entry, RetryCommand } from '../entries/entry';
import { storedBody } from '../entries/new-entry';
import { randomUuid } from '../ids/random';
import { Queue } from '../queue';
import { Services } from '../sending/services';

/** Asks the sender, in whichever tab, to put a failed write back in its place. */
export function retry(
  queue: Queue | undefined,
  id: string,
  { body, force }: { body?: unknown; force?: boolean },
  services: Services,
  hooks: ReadBackHooks | null,
): void {
  const stored = queue?.journal.entries.get(id);
  const shown = stored && queue?.journal.viewOf(stored).find((entry) => entry.id === id);
  if (!queue || !stored || shown?.state !== 'failed') {
    // Another tab may have been quicker, which is no error unless an edit would be lost.
    if (body === undefined) return;
    throw new StorageError('invalid', id, 'only a failed write can be given a new body');
  }

  const newBody: Pick<RetryCommand, 'body' | 'payload'> =
    body === undefined ? {} : describeNewBody(stored, body, services);
  const readBack = shown.readBack && hooks?.replan(shown, { body: newBody.body, force });
  const command: RetryCommand = {
    command: 'retry',
    target: id,
    rev: stored.rev,
    idempotencyKey: randomUuid(),
    // A conflict in some fields is forced in those alone, which the plan says.
    force: shown.conflicts && readBack ? undefined : force,
    readBack,
    ...newBody,
  };
  try {
    queue.makingRoom(() => queue.journal.appendCommand(command, stored));
  } catch (cause) {
    throw toStorageError(cause, stored.url);
  }
}

/** Asks the sender, in whichever tab, to drop a write that the server has not accepted. */
export function discard({ journal }: Queue, id: string): void {
  const entry = journal.entries.get(id);
  if (entry?.state !== 'pending' && entry?.state !== 'failed') return;
  try {
    journal.appendCommand({ command: 'discard', target: id, rev: entry.rev }, entry);
  } catch {
    // Discarding is how a person makes room, so it has to work without any.
    journal.remove(id);
  }
}

function describeNewBody(
  entry: Entry,
  given: unknown,
  services: Services,
): Pick<RetryCommand, 'body' | 'payload'> {
  const refuse = (problem: string): never => {
    throw new StorageError('invalid', entry.url, problem);
  };
  if (entry.files)
    refuse('a write with a file cannot be given a new body; discard it, and send another');
  if (entry.isAction) {
    assertJson(given, entry.url);
    return { payload: copyAsJson(given) };
  }

  assertJsonObject(given, entry.url);
  // The earlier body may have been made, and only this field would tell its row.
  const lookup = entry.readBack?.lookup;
  const kept = lookup && pickFields(entry.body, [lookup.field]);
  const body = storedBody({ ...kept, ...withCachedVersion(given, entry, services) }, entry);
  if (entry.payload === undefined) return { body };
  const collection =
    services.ownerOf(entry) ?? refuse('a new body needs toBody, so inject its service first');
  const { payload } = describePayload(collection, { ...entry, body }, { hasTempId: false });
  return { body, payload };
}

/** A body that was merged with the cached row has that row's version, as the server wrote it. */
function withCachedVersion(body: object, entry: Entry, services: Services): object {
  if (!entry.versionKey) return body;
  const row = services.anyOf(entry)?.cache().row(`${entry.entityId}`);
  return withVersionOf(row, entry.versionKey, body);
}
