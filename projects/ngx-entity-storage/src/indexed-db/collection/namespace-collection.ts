import { isQuotaExceededError, StorageError, toStorageError } from '../../storage/storage-error';
import { ChangeOrigin } from '../../storage/notices/storage-notice';
import { PageSet } from '../pages/page-set';
import { PlannedChanges, UncommittedWrite, DatabaseWrite } from './batch';
import { CommittedBatch, Replica, ReplicaContext } from './replica';
import { tidyingWrites } from './tidy';

/** What happens to a collection in one namespace. */
export type CollectionEvent<T> =
  | { readonly kind: 'opened' }
  | { readonly kind: 'read'; readonly origin: ChangeOrigin }
  | { readonly kind: 'synced' }
  | { readonly kind: 'committed'; readonly writes: readonly PlannedChanges<T>[] }
  | { readonly kind: 'failed'; readonly error: StorageError };

export interface CollectionContext<T> extends Omit<ReplicaContext<T>, 'onRead'> {
  /** All namespaces take turns together, so that writes stay in order across a switch and back. */
  inTurn(task: () => Promise<void>): Promise<void>;
  /** Brings the replica up to date for the first time. */
  open(replica: Replica<T>): Promise<void>;
  /** Tells other services and tabs of a commit. It resolves once this application shows it. */
  announce(prefix: string): Promise<unknown>;
  listener(source: NamespaceCollection<T>, event: CollectionEvent<T>): void;
}

/** A collection at work in one namespace. It opens once, and gathers writes into transactions. */
export class NamespaceCollection<T> {
  readonly prefix: string;
  readonly #context: CollectionContext<T>;
  readonly #replica: Replica<T>;
  #isOpen = false;
  /** The writes for the next transaction. */
  #waiting: UncommittedWrite<T>[] = [];
  /** A sync that has not begun yet, and so will see all that is committed by now. */
  #nextSync?: Promise<void>;
  /** Committed writes settle in the order of their calls. */
  #settled: Promise<void> = Promise.resolve();

  constructor(prefix: string, context: CollectionContext<T>) {
    this.prefix = prefix;
    this.#context = context;
    this.#replica = new Replica(prefix, {
      ...context,
      onRead: (origin) => {
        if (this.#isOpen) this.#emit({ kind: 'read', origin });
      },
    });
  }

  get pages(): PageSet<T> {
    return this.#replica.pages;
  }

  /** Opens, or reads what others have committed. A failure is an event, and it never rejects. */
  sync(): Promise<void> {
    this.#nextSync ??= this.#context.inTurn(async () => {
      this.#nextSync = undefined;
      try {
        await (this.#isOpen ? this.#replica.sync() : this.#open());
        this.#emit({ kind: 'synced' });
      } catch (cause) {
        this.#fail(cause, this.#isOpen ? [] : this.#waiting.splice(0));
      }
    });
    return this.#nextSync;
  }

  /** Resolves once the write is committed and shown. */
  write({ mode, plan }: DatabaseWrite<T>): Promise<void> {
    const { wipes } = this.#context;
    const clearCount = wipes.clearCount(this.prefix);
    const isWiped = (): boolean => wipes.clearCount(this.prefix) !== clearCount;
    return new Promise((resolve, reject) => {
      this.#waiting.push({ mode, plan, isWiped, resolve, reject });
      if (this.#waiting.length === 1) void this.#context.inTurn(() => this.#commitWaiting());
    });
  }

  /** Removes expired rows and stores upgraded ones. It never rejects. */
  async tidy(): Promise<void> {
    // The rows are right in memory and safe in storage. The next opening tries again.
    const writes = tidyingWrites(this.pages).map((write) => this.write(write));
    await Promise.all(writes).catch(this.#context.report);
  }

  async #open(): Promise<void> {
    await this.#context.open(this.#replica);
    this.#isOpen = true;
    this.#emit({ kind: 'opened' });
  }

  async #commitWaiting(): Promise<void> {
    // An opening that failed has rejected them.
    if (this.#waiting.length === 0) return;
    try {
      if (!this.#isOpen) await this.#open();
    } catch (cause) {
      this.#fail(cause, this.#waiting.splice(0));
      return;
    }
    const writes = this.#waiting.splice(0);
    await (this.#context.database.needsSingleWrites()
      ? this.#commitEach(writes)
      : this.#commit(writes));
  }

  async #commitEach(writes: readonly UncommittedWrite<T>[]): Promise<void> {
    for (const write of writes) await this.#commit([write]);
  }

  async #commit(writes: readonly UncommittedWrite<T>[]): Promise<void> {
    let batch: CommittedBatch<T>;
    try {
      batch = await this.#replica.commit(writes);
    } catch (cause) {
      if (writes.length > 1 && isQuotaExceededError(cause)) {
        // A write that does not fit must not take the others with it.
        await this.#commitEach(writes);
      } else {
        for (const write of writes) write.reject(toStorageError(cause, this.#context.decoder.key));
      }
      return;
    }
    this.#emit({ kind: 'committed', writes: batch.planned });
    // This turn does not wait for other services, since they may be waiting for it.
    const shown = batch.hasStored ? this.#context.announce(this.prefix) : Promise.resolve();
    this.#settled = Promise.all([this.#settled, shown]).then(() => settle(writes, batch));
  }

  #fail(cause: unknown, writes: readonly UncommittedWrite<T>[]): void {
    const error = toStorageError(cause, this.#context.decoder.key);
    this.#emit({ kind: 'failed', error });
    for (const write of writes) write.reject(error);
  }

  #emit(event: CollectionEvent<T>): void {
    this.#context.listener(this, event);
  }
}

function settle<T>(writes: readonly UncommittedWrite<T>[], { refusals }: CommittedBatch<T>): void {
  for (const write of writes) {
    if (refusals.has(write)) write.reject(refusals.get(write));
    else write.resolve();
  }
}
