import { firstValueFrom, fromEvent, takeUntil, tap } from 'rxjs';
import { DEFAULT_TIMEOUT } from '../../http/network/request';
import { messageOf } from '../../storage/storage-error';
import { PendingEntry } from '../entries/entry';
import { FileBody, joinFileBody } from '../entries/file-body';
import { FileStore } from '../stored/file-store';
import { AttemptResult, EntryClient } from './entry-client';

/** A request gets this many timeouts, so that a slow POST is not cut off and repeated for ever. */
const TIMEOUTS_PER_REQUEST = 30;

/** One attempt to send an entry. */
export class Delivery {
  /** Set at once, while the sender hears of the answer a moment later. */
  isAnswered = false;
  /** Set if the namespace is cleared. What the server says is then not kept. */
  isDropped = false;
  readonly #client: EntryClient;
  readonly #files: FileStore;

  constructor(client: EntryClient, files: FileStore) {
    this.#client = client;
    this.#files = files;
  }

  /**
   * Undefined if it was called off by `signal`.
   *
   * @param mayLeave Whether the namespace is still the one whose token an interceptor would add.
   */
  async send(
    entry: PendingEntry,
    mayLeave: () => boolean,
    signal: AbortSignal,
  ): Promise<AttemptResult | undefined> {
    let fileBody: Blob | FormData | undefined;
    if (entry.files) {
      const loaded = await this.#loadFiles(entry, entry.files);
      if ('kind' in loaded) return loaded;
      if (signal.aborted || !mayLeave()) return undefined;
      fileBody = loaded;
    }

    const timeout = TIMEOUTS_PER_REQUEST * Math.max(entry.timeout ?? 0, DEFAULT_TIMEOUT);
    const attempt = this.#client.attempt(entry, { timeout, mayLeave, fileBody }).pipe(
      tap(() => (this.isAnswered = true)),
      takeUntil(fromEvent(signal, 'abort')),
    );
    return firstValueFrom(attempt, { defaultValue: undefined });
  }

  async #loadFiles(
    entry: PendingEntry,
    { key, body }: NonNullable<PendingEntry['files']>,
  ): Promise<Blob | FormData | AttemptResult> {
    let stored: readonly Blob[] | undefined;
    try {
      stored = await this.#files.get(key);
    } catch (cause) {
      const error = new Error(`Its file cannot be loaded (${messageOf(cause)}).`, { cause });
      return { kind: 'server-error', error, status: 0 };
    }
    try {
      if (!stored) throw new Error('it is not in IndexedDB');
      const blobs = await Promise.all(stored.map((blob) => this.#files.copyOf(blob)));
      return joinFileBody({ body, payload: entry.payload as FileBody['payload'], blobs });
    } catch (cause) {
      const error = new Error(`Its file is lost (${messageOf(cause)}).`, { cause });
      return { kind: 'rejected', error, status: 0 };
    }
  }
}
