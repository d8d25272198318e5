import { inject } from '@angular/core';
import { describePayload } from '../../http/writes/describe/describe-payload';
import { WaitingCallers } from '../calls/waiting-callers';
import { PendingEntry } from '../entries/entry';
import { hasBase, withoutData } from '../entries/transitions';
import { Revisions } from '../sending/revisions';
import { Services } from '../sending/services';
import { Journal } from '../stored/journal';
import { findFold, Fold, folded } from './fold';

/** What a folder needs of its queue. */
export interface FolderHost {
  readonly journal: Journal;
  readonly callers: WaitingCallers;
  readonly revisions: Revisions;
}

/** Carries out the option `coalesce`, under the sender's lock. */
export class Folder {
  readonly #host: FolderHost;
  readonly #services = inject(Services);
  /** The writes that stay apart, for want of room or because `toBody` refuses the result. */
  readonly #apartIds = new Set<string>();

  constructor(host: FolderHost) {
    this.#host = host;
  }

  /** @param busyId The entry that is being delivered, which must stay as it is. */
  next(busyId: string | undefined): Fold | undefined {
    return findFold(this.#host.journal, (entry) => {
      const lacksToBody = entry.payload !== undefined && !this.#services.ownerOf(entry);
      return entry.id !== busyId && !this.#apartIds.has(entry.id) && !lacksToBody;
    });
  }

  carryOut(fold: Fold): void {
    const { journal, callers, revisions } = this.#host;
    const { first, second } = fold;
    const entry = this.#withPayload(folded(fold));
    // The second write may only go once its edits are stored in the first.
    if (!entry || !journal.hasRoomFor(entry)) {
      this.#apartIds.add(second.id);
      return;
    }
    revisions.save(entry);
    callers.move(second.id, first.id);

    // A write that is based on the second finds the first through what is left of it.
    revisions.save({ ...withoutData(second), predecessorId: first.id });
    if (hasBase(second)) this.#removeUnusedLinks(fold);
  }

  /** What is left of earlier folds would pile up, while the queue stands still. */
  #removeUnusedLinks({ first, second }: Fold): void {
    const { journal } = this.#host;
    const usedIds = new Set([...journal.entries.values()].map((entry) => entry.predecessorId));
    for (const { id, predecessorId } of [...journal.inState('done').values()]) {
      const isUnused = predecessorId === first.id && id !== second.id && !usedIds.has(id);
      if (isUnused) journal.remove(id);
    }
  }

  #withPayload(entry: PendingEntry): PendingEntry | undefined {
    const collection = this.#services.ownerOf(entry);
    if (!collection || entry.payload === undefined) return entry;
    try {
      return { ...entry, ...describePayload(collection, entry, { hasTempId: false }) };
    } catch (error) {
      collection.report(error);
      return undefined;
    }
  }
}
