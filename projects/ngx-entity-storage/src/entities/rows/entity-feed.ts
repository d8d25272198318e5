import { DestroyRef, inject, untracked } from '@angular/core';
import { Observable, Subject, Subscriber, Subscription } from 'rxjs';
import { deepFreeze } from '../../decoding/json/deep-freeze';
import { StorageLink } from '../../storage/storage-link';
import { ChangeOrigin } from '../../storage/notices/storage-notice';
import { EntityTable } from './entity-table';

/** What one call, or one change from outside, did. All three lists are empty for a new order. */
export interface EntityChange<T> {
  /** The entities whose id was not there before. */
  readonly added: readonly T[];
  /** The entities that changed, as they are now. */
  readonly updated: readonly T[];
  /** The entities that are gone, as they last were. */
  readonly removed: readonly T[];
  /** This application, or another tab or script. */
  readonly origin: 'local' | 'external';
}

/** Tells a service's signals and subscribers of the changes in its table. */
export class EntityFeed<T> {
  readonly #table: EntityTable<T>;
  readonly #link: StorageLink;
  readonly #refresh: () => void;
  /** Emits in the middle of a read or a write, so a subscriber hears of it only from the queue. */
  readonly #changes = new Subject<EntityChange<T>>();

  readonly changes$: Observable<EntityChange<T>> = new Observable((subscriber) => {
    untracked(this.#refresh);
    return this.#listen(subscriber, (change) => subscriber.next(change));
  });

  readonly entities$: Observable<readonly T[]> = new Observable((subscriber) => {
    let emitted: readonly T[] | undefined;
    const emitLatest = (): void => {
      // The subscriber may write, and so make another list.
      while (emitted !== this.#table.entities()) {
        emitted = this.#table.entities();
        subscriber.next(emitted);
      }
    };
    untracked(this.#refresh);
    // Before listening, since a first callback that writes must end before it is called again.
    untracked(emitLatest);
    return this.#listen(subscriber, emitLatest);
  });

  /** @param refresh Brings the table up to date for a new subscriber. */
  constructor(table: EntityTable<T>, link: StorageLink, refresh: () => void) {
    this.#table = table;
    this.#link = link;
    this.#refresh = refresh;
    inject(DestroyRef).onDestroy(() => this.#changes.complete());
  }

  /** Announces what has changed in the table, if anything, and sets the alarm for its expiry. */
  publish(origin: ChangeOrigin): void {
    this.#link.refreshAt(this.#table.nextExpiry);
    const differences = this.#table.takeDifferences();
    if (!differences) return;
    this.#link.markChanged();
    if (!this.#changes.observed) return;
    const { added, updated, removed } = differences;
    this.#changes.next(deepFreeze({ added, updated, removed, origin }));
  }

  /** Calls `next` for each change from now on, and completes the subscriber with the service. */
  #listen(subscriber: Subscriber<never>, next: (change: EntityChange<T>) => void): Subscription {
    return this.#changes.subscribe({
      next: (change) => this.#link.events.announce(() => next(change)),
      complete: () => subscriber.complete(),
    });
  }
}
