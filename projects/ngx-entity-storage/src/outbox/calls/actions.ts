import { DOCUMENT, inject, Injectable, untracked } from '@angular/core';
import { defer, finalize, from, map, Observable, of, switchMap } from 'rxjs';
import { DEFAULT_TIMEOUT } from '../../http/network/request';
import { WRITE_ORDER } from '../../http/writes/write-order';
import { noNamespace } from '../../storage/namespace';
import { messageOf, StorageError, toStorageError } from '../../storage/storage-error';
import { injectWindow, LOCAL_STORAGE } from '../../storage/tokens';
import { isMemoryFallback } from '../../storage/web-storage/availability';
import { PendingEntry } from '../entries/entry';
import { FileBody, joinFileBody } from '../entries/file-body';
import { newEntry } from '../entries/new-entry';
import { randomDigits } from '../ids/random';
import { Queue } from '../queue';
import { Queues } from '../queues';
import { EntryClient } from '../sending/entry-client';
import { Services } from '../sending/services';
import { Enqueuer } from './enqueue';
import { Action, contextOf, describeAction, OutboxRequest, withBase } from './outbox-request';

/** Queues the requests of `Outbox.send`. */
@Injectable()
export class Actions {
  readonly #queues = inject(Queues);
  readonly #enqueuer = inject(Enqueuer);
  readonly #client = inject(EntryClient);
  readonly #services = inject(Services);
  readonly #writeOrder = inject(WRITE_ORDER);
  readonly #document = inject(DOCUMENT);
  readonly #isServer = !injectWindow();
  readonly #canStore = !isMemoryFallback(inject(LOCAL_STORAGE));

  send<T extends object>(request: OutboxRequest<T>): Observable<unknown> {
    return defer(() => untracked(() => this.#start(describeAction(request))));
  }

  #start<T extends object>(action: Action<T>): Observable<unknown> {
    const { write, fileBody, endpoint } = action;
    if (this.#isServer) {
      return this.#sendDirectly(action, this.#entryOf(action), DEFAULT_TIMEOUT);
    }
    const queue = this.#queues.current();
    if (!queue) throw noNamespace(write.url);

    const files = fileBody && { key: randomDigits(32), body: fileBody.body };
    const isOpen: Observable<unknown> = endpoint?.collection.store.whenOpen() ?? of(null);
    const storeFiles = (): Observable<unknown> =>
      files && this.#canStore ? from(putFiles(queue, files.key, fileBody, write.url)) : of(null);
    return this.#writeOrder.after(isOpen.pipe(switchMap(storeFiles)), () => {
      return this.#enqueue(queue, action, files);
    });
  }

  #enqueue<T extends object>(
    queue: Queue,
    action: Action<T>,
    files: PendingEntry['files'],
  ): Observable<unknown> {
    const deleteFiles = (): void => files && queue.files.delete(files.key);
    try {
      if (!queue.isCurrent()) {
        const problem = 'the namespace changed before the request was queued';
        throw new StorageError('invalid', action.write.url, problem);
      }
      const entry = { ...this.#entryOf(action, queue), files };
      return this.#enqueuer.enqueue(queue, entry, {
        resultOf: (accepted) => (accepted ? (accepted.response ?? null) : undefined),
        sendDirectly: (ready, timeout) =>
          this.#sendDirectly(action, ready, timeout, queue).pipe(finalize(deleteFiles)),
      });
    } catch (error) {
      deleteFiles();
      throw error;
    }
  }

  #entryOf<T extends object>(action: Action<T>, queue?: Queue): PendingEntry {
    const context = { ...contextOf(action), document: this.#document };
    return newEntry(withBase(action), context, queue?.journal.realIds ?? new Map());
  }

  #sendDirectly<T extends object>(
    action: Action<T>,
    entry: PendingEntry,
    timeout: number,
    queue?: Queue,
  ): Observable<unknown> {
    const payload = entry.payload as FileBody['payload'];
    const fileBody = action.fileBody && joinFileBody({ ...action.fileBody, payload });
    const mayLeave = (): boolean => queue?.isCurrent() ?? true;
    return this.#client.attempt(entry, { timeout, mayLeave, fileBody }).pipe(
      switchMap((result) => {
        if (result.kind !== 'accepted') throw result.error;
        const applied = mayLeave() ? this.#services.apply(result.entry) : of(true);
        return applied.pipe(map(() => result.entry.response));
      }),
    );
  }
}

async function putFiles(
  queue: Queue,
  key: string,
  { blobs }: FileBody,
  url: string,
): Promise<void> {
  let copies: Blob[];
  try {
    copies = await Promise.all(blobs.map((blob) => queue.files.copyOf(blob)));
  } catch (cause) {
    const problem = `the file cannot be read (${messageOf(cause)})`;
    throw new StorageError('invalid', url, problem, { cause });
  }
  try {
    await queue.files.put(key, copies);
  } catch (cause) {
    // A write that is past its deadline may still be made.
    queue.files.delete(key);
    throw toStorageError(cause, url);
  }
}
