import { Injectable, untracked } from '@angular/core';
import { Subject } from 'rxjs';
import { listen } from './listen';
import { StorageError } from './storage-error';
import { injectWindow } from './tokens';

declare const ngDevMode: unknown;

/** Who made a change: this application, or another tab or script. */
export type ChangeOrigin = 'local' | 'external';

/** A hint that storage has changed. Whoever hears it reads storage again. */
export interface StorageNotice {
  readonly origin: ChangeOrigin;
  /** Left out if it may be any storage. */
  readonly storage?: Storage | null;
  /** Left out if any key may have changed. */
  readonly keys?: readonly string[];
  /** The writer, which has no need to hear of its own write. */
  readonly source?: object;
  /** What another tab wrote, which may be gone from storage by now. */
  readonly value?: string | null;
}

/**
 * Carries notices between the services of one application, and calls the application's
 * subscribers from a single queue: in order, and never in the middle of a read or a write.
 */
@Injectable({ providedIn: 'root' })
export class StorageEvents {
  readonly notices = new Subject<StorageNotice>();
  readonly errors = new Subject<StorageError>();
  /** In dev mode only. */
  #printed?: Set<string>;
  #queue: (() => void)[] = [];
  #flushing = false;

  constructor() {
    const window = injectWindow();
    listen(window, 'storage', (event) => {
      const { storageArea: storage, key, newValue: value } = event as StorageEvent;
      this.notify({ origin: 'external', storage, keys: key ? [key] : undefined, value });
    });
    // A page hears no events while it rests in the back-forward cache.
    listen(window, 'pageshow', () => this.notify({ origin: 'external' }));
    // Timers stand still while a device sleeps, and data may have expired.
    listen(window, 'visibilitychange', () => this.notify({ origin: 'external', keys: [] }));
  }

  /** Brings every service up to date, and only then tells their subscribers. */
  notify(notice: StorageNotice): void {
    untracked(() => this.notices.next(notice));
    this.flush();
  }

  /** Runs a task at the next `flush()`, or in a microtask if none comes sooner. */
  announce(task: () => void): void {
    // A promise costs less than `queueMicrotask`, and every write comes this way.
    if (this.#queue.push(task) === 1) void Promise.resolve().then(() => this.flush());
  }

  /** Announces a fault that has no caller to throw to. */
  report(error: StorageError): void {
    this.announce(() => {
      if (this.errors.observed) {
        this.errors.next(error);
      } else if (typeof ngDevMode === 'undefined' || ngDevMode) {
        this.#printed ??= new Set();
        if (!this.#printed.has(error.message)) console.error(error);
        this.#printed.add(error.message);
      }
    });
  }

  flush(): void {
    // When a subscriber writes, its tasks join the end of the loop that is running.
    if (this.#flushing) return;
    this.#flushing = true;
    try {
      for (const task of this.#queue) untracked(task);
    } finally {
      this.#queue = [];
      this.#flushing = false;
    }
  }
}
