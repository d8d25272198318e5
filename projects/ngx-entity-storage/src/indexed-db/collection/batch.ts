import { RowChanges, WriteMode } from '../../entities/rows/entity-row';
import { PageSet } from '../pages/page-set';
import { Draft } from './draft';

/** One call that changes a collection. */
export interface DatabaseWrite<T> {
  readonly mode: WriteMode;
  /** Gives the changes for what is committed and written before. It may run more than once. */
  plan(draft: Draft<T>): RowChanges<T>;
}

/** A write whose caller waits for its transaction. */
export interface UncommittedWrite<T> extends DatabaseWrite<T> {
  /** Whether its namespace has been cleared since the call, which leaves nothing of it. */
  isWiped(): boolean;
  resolve(): void;
  reject(error: unknown): void;
}

export interface PlannedChanges<T> {
  readonly mode: WriteMode;
  readonly changes: RowChanges<T>;
}

/** The writes that share a transaction, and what they come to. */
export interface PlannedBatch<T> {
  readonly draft: Draft<T>;
  readonly planned: readonly PlannedChanges<T>[];
  /** The error of each write that fails alone. */
  readonly refusals: ReadonlyMap<UncommittedWrite<T>, unknown>;
}

/** Plans each write on the result of those before it. */
export function planBatch<T>(
  pages: PageSet<T>,
  writes: readonly UncommittedWrite<T>[],
): PlannedBatch<T> {
  const draft = new Draft(pages);
  const planned: PlannedChanges<T>[] = [];
  const refusals = new Map<UncommittedWrite<T>, unknown>();
  for (const write of writes) {
    if (write.isWiped()) continue;
    try {
      pages.assertNoNewerVersion();
      const changes = write.plan(draft);
      draft.apply(changes, write.mode);
      planned.push({ mode: write.mode, changes });
    } catch (error) {
      refusals.set(write, error);
    }
  }
  return { draft, planned, refusals };
}
