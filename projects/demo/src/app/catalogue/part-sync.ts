import { inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed, toObservable } from '@angular/core/rxjs-interop';
import { applyPushes, syncedResource } from 'ngx-entity-storage';
import { EMPTY, map, Observable, retry, switchMap } from 'rxjs';
import { OfflineMode } from '../offline-mode';
import type { PartPage } from './part';
import { PartApi, PARTS_URL } from './part-api';

const RECONNECT_DELAY = 3000;

/** Keeps the whole catalogue in this browser, and follows what other people change in it. */
@Injectable()
export class PartSync {
  readonly #api = inject(PartApi);
  readonly #total = signal<number | null>(null);
  readonly #isLive = signal(false);

  /** How many parts the pass is going to bring, once this tab has had a page of it. */
  readonly total = this.#total.asReadonly();
  readonly isLive = this.#isLive.asReadonly();

  readonly resource = syncedResource(this.#api, {
    next: ({ response }) => {
      const { after, total } = response.body as PartPage;
      this.#total.set(total);
      return after === null ? null : { after };
    },
    changesQuery: ({ since }) => since && { changed_since: since.toISOString() },
    refreshEvery: 60_000,
  });

  constructor() {
    const pushes = toObservable(inject(OfflineMode).on).pipe(
      switchMap((isOffline) =>
        isOffline ? EMPTY : this.#listen().pipe(retry({ delay: RECONNECT_DELAY })),
      ),
      map((data) => ({ rows: [JSON.parse(data)] })),
    );
    applyPushes(this.#api, pushes).pipe(takeUntilDestroyed()).subscribe();
  }

  #listen(): Observable<string> {
    return new Observable((subscriber) => {
      const source = new EventSource(`${PARTS_URL}/events`);
      source.onopen = () => {
        this.#isLive.set(true);
        // A pass brings what has changed while nobody was listening.
        this.resource.reload();
      };
      source.onmessage = ({ data }) => subscriber.next(data);
      source.onerror = (event) => subscriber.error(event);
      return () => {
        source.close();
        this.#isLive.set(false);
      };
    });
  }
}
