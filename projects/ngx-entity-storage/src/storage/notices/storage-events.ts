import { inject, InjectionToken, Injector, untracked } from '@angular/core';
import { Observable, Subject } from 'rxjs';
import { listen } from './listen';
import { OtherApps, PageMessage } from './other-apps';
import { StorageError } from '../storage-error';
import { noticeOfEvent, noticeOfMessage, StorageNotice } from './storage-notice';
import { injectWindow, LOCAL_STORAGE } from '../tokens';

declare const ngDevMode: unknown;

/**
 * Carries notices between the services of one application, and calls the application's
 * subscribers from a single queue: in order, and never in the middle of a read or a write.
 */
export class StorageEvents {
  readonly #injector = inject(Injector);
  readonly #otherApps = new OtherApps((message) => this.#onMessage(message));
  readonly #notices = new Subject<StorageNotice>();
  readonly #errors = new Subject<StorageError>();
  readonly #printedMessages = new Set<string>();
  #tasks: (() => void)[] = [];
  #isFlushing = false;

  readonly notices: Observable<StorageNotice> = this.#notices.asObservable();
  readonly errors: Observable<StorageError> = this.#errors.asObservable();

  constructor() {
    const window = injectWindow();
    listen(window, 'storage', (event) => this.notify(noticeOfEvent(event as StorageEvent)));
    // A page gets no events while it rests in the back-forward cache.
    listen(window, 'pageshow', () => {
      this.notify({ kind: 'unknown-change', origin: 'external', storage: null });
    });
    // Timers stand still while a device sleeps, and data may have expired.
    listen(window, 'visibilitychange', () => this.notify({ kind: 'recheck', origin: 'external' }));
  }

  /** Brings every service up to date with the notices, and only then calls their subscribers. */
  notify(...notices: StorageNotice[]): void {
    for (const notice of notices) untracked(() => this.#notices.next(notice));
    this.flush();
  }

  /** Tells the other applications in this page of a write, at the next `flush()`. */
  tellOtherApps(message: PageMessage): void {
    if (this.#otherApps.exist) this.announce(() => this.#otherApps.send(message));
  }

  /** Runs a task at the next `flush()`, or in a microtask if none comes sooner. */
  announce(task: () => void): void {
    this.#tasks.push(task);
    // A promise costs less than `queueMicrotask`, and every write comes this way.
    if (this.#tasks.length === 1) void Promise.resolve().then(() => this.flush());
  }

  /** Announces a fault that has no caller to throw to. */
  report(error: StorageError): void {
    this.announce(() => {
      if (this.#errors.observed) this.#errors.next(error);
      else if (typeof ngDevMode === 'undefined' || ngDevMode) this.#printOnce(error);
    });
  }

  /** Runs the announced tasks. */
  flush(): void {
    // When a subscriber writes, its tasks join the end of the loop that is running.
    if (this.#isFlushing) return;
    this.#isFlushing = true;
    try {
      for (const task of this.#tasks) untracked(task);
    } finally {
      this.#tasks = [];
      this.#isFlushing = false;
    }
  }

  #onMessage(message: PageMessage): void {
    const notice = noticeOfMessage(message);
    if (!notice) return;
    // This notice names no storage, so a service could not tell that it is about another mock.
    const isForeign =
      notice.kind === 'namespace-cleared' && message.storage !== this.#injector.get(LOCAL_STORAGE);
    if (!isForeign) this.notify(notice);
  }

  #printOnce(error: StorageError): void {
    if (this.#printedMessages.has(error.message)) return;
    this.#printedMessages.add(error.message);
    console.error(error);
  }
}

/** A token, as for every internal service, since ng-mocks would mock a class that is in root. */
export const STORAGE_EVENTS: InjectionToken<StorageEvents> = /* @__PURE__ */ new InjectionToken(
  'STORAGE_EVENTS',
  { factory: () => new StorageEvents() },
);
