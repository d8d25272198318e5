import { EntityDecoder } from '../../entities/rows/entity-decoder';
import { isRemoval } from '../../entities/rows/entity-row';
import { isQuotaExceededError } from '../../storage/storage-error';
import { ChangeOrigin } from '../../storage/notices/storage-notice';
import { Transaction, TransactionMode, Work } from '../database/backend';
import { Database } from '../database/database';
import { NamespaceWipes } from '../database/namespace-wipes';
import { CollectionKeys } from '../pages/collection-keys';
import { Head, lastStamp, NO_HEAD } from '../pages/head';
import { faultsOf } from '../pages/page';
import { PageSet } from '../pages/page-set';
import { planPages } from '../pages/plan-pages';
import { KnownPages, PageUpdate, readChangedPages } from '../pages/read-pages';
import { markRemovals, rewritePages } from '../pages/write-pages';
import { planBatch, PlannedBatch, UncommittedWrite } from './batch';
import { Draft } from './draft';

/** What a replica works with. */
export interface ReplicaContext<T> {
  readonly database: Database;
  readonly wipes: NamespaceWipes;
  readonly decoder: EntityDecoder<T>;
  report(error: unknown): void;
  /** Is called when pages that someone else has changed were read. */
  onRead(origin: ChangeOrigin): void;
}

export interface CommittedBatch<T> extends PlannedBatch<T> {
  /** False if the writes came to nothing. */
  readonly hasStored: boolean;
}

/** One collection of one namespace, in memory as it was last committed. Its calls must not overlap. */
export class Replica<T> implements KnownPages<T> {
  readonly prefix: string;
  readonly keys: CollectionKeys;
  readonly decoder: EntityDecoder<T>;
  readonly pages: PageSet<T>;
  head: Head = NO_HEAD;
  readonly #context: ReplicaContext<T>;

  constructor(prefix: string, context: ReplicaContext<T>) {
    this.prefix = prefix;
    this.keys = new CollectionKeys(prefix, context.decoder.key);
    this.decoder = context.decoder;
    this.pages = new PageSet(context.decoder);
    this.#context = context;
  }

  /** Reads what others have committed. */
  sync(): Promise<void> {
    return this.#transact('read', (transaction) => this.#catchUp(transaction));
  }

  /** Commits the writes in one transaction. It does not settle their promises. */
  async commit(writes: readonly UncommittedWrite<T>[]): Promise<CommittedBatch<T>> {
    let batch!: PlannedBatch<T>;
    try {
      const hasStored = await this.store('write', () => {
        batch = planBatch(this.pages, writes);
        return batch.draft;
      });
      return { ...batch, hasStored };
    } catch (error) {
      if (!isQuotaExceededError(error) || !onlyRemoves(planBatch(this.pages, writes))) throw error;
      const hasStored = await this.store('free-room', () => {
        batch = planBatch(this.pages, writes);
        // After another tab's commit, a plan may come to more than a removal.
        if (!onlyRemoves(batch)) throw error;
        return batch.draft;
      });
      return { ...batch, hasStored };
    }
  }

  /** Catches up, and stores a draft in the same transaction. It gives false if that was empty. */
  async store(
    mode: 'write' | 'free-room',
    makeDraft: (transaction: Transaction) => Draft<T> | Promise<Draft<T>>,
  ): Promise<boolean> {
    const update = await this.#transact(mode, async (transaction) => {
      await this.#catchUp(transaction);
      const plan = planPages(this.pages, await makeDraft(transaction), this.decoder);
      if (plan.rows.size === 0) return undefined;
      const writePages = mode === 'write' ? rewritePages : markRemovals;
      return writePages(transaction, this, plan, this.#context.database.newStamp());
    });
    if (update) this.#apply(update);
    return update !== undefined;
  }

  async #transact<R>(mode: TransactionMode, work: Work<R>): Promise<R> {
    await this.#context.wipes.finish(this.prefix);
    return this.#context.database.transact(mode, work);
  }

  async #catchUp(transaction: Transaction): Promise<void> {
    const { database, report, onRead } = this.#context;
    const update = await readChangedPages(transaction, this);
    if ('damaged' in update.head && !('damaged' in this.head)) {
      report(this.decoder.fault('corrupt', 'the list of commits cannot be read; no row is lost'));
    }
    this.#apply(update);
    if (update.changes.size === 0) return;

    for (const [number, page] of this.pages.irregular) {
      if (update.changes.has(number)) faultsOf(page).forEach((fault) => report(fault));
    }
    const stamp = lastStamp(this.head);
    onRead(stamp && database.isOwnStamp(stamp) ? 'local' : 'external');
  }

  #apply({ head, changes }: PageUpdate<T>): void {
    this.head = head;
    this.pages.apply(changes);
  }
}

function onlyRemoves<T>(batch: PlannedBatch<T>): boolean {
  return batch.planned.every(({ changes, mode }) => isRemoval(changes, mode));
}
