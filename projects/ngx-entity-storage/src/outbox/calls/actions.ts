import { DOCUMENT, inject, Injectable, untracked } from '@angular/core';
import { defer, finalize, map, Observable, of, switchMap } from 'rxjs';
import { WRITE_ORDER } from '../../http/writes/write-order';
import { noNamespace } from '../../storage/namespace';
import { messageOf, StorageError } from '../../storage/storage-error';
import { injectWindow, LOCAL_STORAGE } from '../../storage/tokens';
import { isMemoryFallback } from '../../storage/web-storage/availability';
import { EntryClient } from '../attempts/entry-client';
import { PendingEntry } from '../entries/entry';
import { FileBody, joinFileBody } from '../entries/file-body';
import { newEntry } from '../entries/new-entry';
import { randomDigits } from '../ids/random';
import { Queue } from '../queue';
import { Queues } from '../queues';
import { Services } from '../sending/services';
import { Call, Enqueuer } from './enqueue';
import { Action, contextOf, describeAction, OutboxRequest, withBase } from './outbox-request';

/** How the files of a request were stored, or why they were not. */
interface StoredFiles {
  readonly hasFileBytes?: boolean;
  readonly fault?: StorageError;
}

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
      return this.#sendDirectly(action, this.#entryOf(action), write.timeout);
    }
    const queue = this.#queues.current();
    if (!queue) throw noNamespace(write.url);

    const files = fileBody && { key: randomDigits(32), body: fileBody.body };
    const isOpen: Observable<unknown> = endpoint?.collection.store.whenOpen() ?? of(null);
    let stored: StoredFiles = {};
    const storeFiles = async (key: string, { blobs }: FileBody): Promise<void> => {
      stored = await putFiles(queue, key, blobs, write.url);
    };
    const mustStore = files && this.#canStore;
    const isReady = mustStore
      ? isOpen.pipe(switchMap(() => storeFiles(files.key, fileBody)))
      : isOpen;
    return this.#writeOrder.after(isReady, () => this.#enqueue(queue, action, files, stored));
  }

  #enqueue<T extends object>(
    queue: Queue,
    action: Action<T>,
    files: PendingEntry['files'],
    { hasFileBytes, fault }: StoredFiles,
  ): Observable<unknown> {
    const deleteFiles = (): void => files && queue.files.delete(files.key);
    const call: Call<unknown> = {
      resultOf: (accepted) => (accepted ? (accepted.response ?? null) : undefined),
      sendDirectly: (ready, timeout) =>
        this.#sendDirectly(action, ready, timeout, queue).pipe(finalize(deleteFiles)),
    };
    try {
      if (!queue.isCurrent()) {
        const problem = 'the namespace changed before the request was queued';
        throw new StorageError('invalid', action.write.url, problem);
      }
      const entry = { ...this.#entryOf(action, queue), files, hasFileBytes };
      if (fault) return this.#enqueuer.sendUnstored(queue, entry, call, fault);
      return this.#enqueuer.enqueue(queue, entry, call);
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
    timeout: number | undefined,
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
  blobs: readonly Blob[],
  url: string,
): Promise<StoredFiles> {
  let copies: Blob[];
  try {
    copies = await Promise.all(blobs.map((blob) => queue.files.copyOf(blob)));
  } catch (cause) {
    const problem = `the file cannot be read (${messageOf(cause)})`;
    throw new StorageError('invalid', url, problem, { cause });
  }
  try {
    const storedAs: unknown = await queue.files.put(key, copies);
    return { hasFileBytes: storedAs === 'bytes' || undefined };
  } catch (cause) {
    const problem = `the file cannot be stored (${messageOf(cause)})`;
    return { fault: new StorageError('quota', url, problem, { cause }) };
  }
}
