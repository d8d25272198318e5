import { InjectionToken } from '@angular/core';
import { RemoteCollection } from '../../http/remote-collection';
import { Write } from '../../http/writes/write';
import { StoredRow } from '../../store/stored-row';
import { Entry, FailedEntry, PendingEntry } from '../entries/entry';
import { ReadBackPlan } from '../entries/read-back-plan';
import { EntryIndex } from '../stored/entry-index';
import { Delivery } from './delivery';
import { AttemptResult } from './entry-client';

/** What a person has asked `retry` to do. */
export interface RetryChoice {
  readonly body?: object;
  readonly force?: boolean;
}

/** All that the outbox knows of `withReadBack()`. */
export interface ReadBackHooks {
  /** A draft with a value for the option `clientKey`. */
  withClientKey(draft: object, clientKey: string): object;
  /** The plan for a new write, given the row that the page shows for it. */
  plan<T extends object>(
    write: Write,
    collection: RemoteCollection<T>,
    shown: StoredRow<T> | undefined,
  ): ReadBackPlan | undefined;
  /** The plan for a failed write that is tried again. */
  replan(entry: FailedEntry, choice: RetryChoice): ReadBackPlan;
  /** Makes one try at an entry that has a plan. */
  deliver(delivery: Delivery): Promise<AttemptResult>;
  /**
   * The later edits that expect another value, now that a write is accepted or has come to nothing.
   *
   * @param before The row that the server had just before an accepted write, if that is known.
   */
  rebase(ended: Entry, index: EntryIndex, before?: object): PendingEntry[];
}

export const READ_BACK: InjectionToken<ReadBackHooks> = /* @__PURE__ */ new InjectionToken(
  'READ_BACK',
);
