import { firstValueFrom, fromEvent, Observable, takeUntil, tap } from 'rxjs';
import { Answer } from '../../http/answers/answer';
import { ApiRequest } from '../../http/network/request';
import { Write } from '../../http/writes/write';
import { messageOf } from '../../storage/storage-error';
import { PendingEntry } from '../entries/entry';
import { FileBody, joinFileBody } from '../entries/file-body';
import { FileStore } from '../stored/file-store';
import { AttemptResult, EntryClient } from './entry-client';
import { Prober, SendRead } from './prober';
import { timeLimitOf } from './time-limit';

/** What a delivery needs of the sender. */
export interface DeliveryHost {
  readonly client: EntryClient;
  readonly prober: Prober;
  readonly files: FileStore;
  /** Set if the application has `withReadBack()`. */
  readonly readBack: { deliver(delivery: Delivery): Promise<AttemptResult> } | null;
  /** Aborts once another tab has taken over. */
  readonly lost: AbortSignal;
  /** Whether the namespace is still the one whose token an interceptor would add. */
  mayLeave(): boolean;
  hasCaller(id: string): boolean;
  /** Whether this tab is still to send the entry, which may have been discarded meanwhile. */
  isStillDue(entry: PendingEntry): Promise<boolean>;
  /** Stores an entry's next revision, and gives that. */
  save(entry: PendingEntry): PendingEntry;
}

/** Ends a delivery that must not go on. */
class CalledOff extends Error {}

/** One try at an entry: its request, and the reads that go with that. */
export class Delivery {
  /** Set at once, while the sender hears of the answer a moment later. */
  isAnswered = false;
  /** Set if the namespace is cleared. What the server says is then not kept. */
  isDropped = false;
  readonly #host: DeliveryHost;

  /** @param entry Stays up to date with what the try stores. */
  constructor(
    public entry: PendingEntry,
    host: DeliveryHost,
  ) {
    this.#host = host;
  }

  /** Undefined if it was called off. */
  async run(): Promise<AttemptResult | undefined> {
    try {
      const result = await this.#deliver();
      const read: SendRead = (request) => this.read(request);
      const { prober } = this.#host;
      if (result.kind === 'accepted') return await prober.confirm(this.entry, result, read);
      return await prober.explain(this.entry, result, read);
    } catch (error) {
      if (error instanceof CalledOff) return undefined;
      throw error;
    }
  }

  /**
   * Stores that an entry leaves, and sends it.
   *
   * @param merged What is sent differently, while the entry stays as the user made it.
   */
  async send(entry: PendingEntry, merged?: Partial<Write>): Promise<AttemptResult> {
    const { client, mayLeave } = this.#host;
    // The attempt is stored first, so that whoever takes over knows that it is a resend.
    this.entry = this.#host.save({ ...entry, attempts: (entry.attempts ?? 0) + 1 });
    const leaving = { ...this.entry, ...merged };

    let fileBody: Blob | FormData | undefined;
    if (entry.files) {
      const loaded = await this.#loadFiles(entry, entry.files);
      if ('kind' in loaded) return loaded;
      fileBody = loaded;
    }

    const isBackground = !this.#host.hasCaller(entry.id);
    const options = { timeout: timeLimitOf(entry), mayLeave, fileBody, isBackground };
    const onAnswer = (): boolean => (this.isAnswered = true);
    return this.#whileAllowed(() => client.attempt(leaving, options).pipe(tap(onAnswer)));
  }

  /** Reads something for the entry's sake. */
  async read(request: ApiRequest): Promise<Answer> {
    const { client, mayLeave } = this.#host;
    const answer = await this.#whileAllowed(() =>
      client.read(this.entry, { ...request, mayLeave }),
    );
    if (!(await this.#host.isStillDue(this.entry))) throw new CalledOff();
    return answer;
  }

  async #deliver(): Promise<AttemptResult> {
    const { entry } = this;
    const { readBack } = this.#host;
    if (entry.readBack && readBack) return readBack.deliver(this);
    if (!entry.readBack || entry.isForced) return this.send(entry);
    const error = new Error('It was queued with withReadBack(), which this application lacks.');
    return { kind: 'rejected', error, status: 0 };
  }

  async #whileAllowed<R>(start: () => Observable<R>): Promise<R> {
    const { lost, mayLeave } = this.#host;
    if (lost.aborted || !mayLeave()) throw new CalledOff();
    const request = start().pipe(takeUntil(fromEvent(lost, 'abort')));
    const result = await firstValueFrom(request, { defaultValue: undefined });
    if (result === undefined) throw new CalledOff();
    return result;
  }

  async #loadFiles(
    entry: PendingEntry,
    { key, body }: NonNullable<PendingEntry['files']>,
  ): Promise<Blob | FormData | AttemptResult> {
    let stored: readonly Blob[] | undefined;
    try {
      stored = await this.#host.files.get(key);
    } catch (cause) {
      const error = new Error(`Its file cannot be loaded (${messageOf(cause)}).`, { cause });
      return { kind: 'server-error', error, status: 0 };
    }
    try {
      if (!stored) throw new Error('it is not in IndexedDB');
      const blobs = await Promise.all(stored.map((blob) => this.#host.files.copyOf(blob)));
      return joinFileBody({ body, payload: entry.payload as FileBody['payload'], blobs });
    } catch (cause) {
      const error = new Error(`Its file is lost (${messageOf(cause)}).`, { cause });
      return { kind: 'rejected', error, status: 0 };
    }
  }
}
