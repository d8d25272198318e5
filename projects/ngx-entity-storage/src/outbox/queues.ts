import {
  DestroyRef,
  inject,
  Injectable,
  Injector,
  runInInjectionContext,
  signal,
  untracked,
} from '@angular/core';
import { Subject } from 'rxjs';
import { Network } from '../http/network';
import { NAMESPACE } from '../storage/namespace';
import { StorageEvents } from '../storage/storage-events';
import { concernsStorage, StorageNotice } from '../storage/storage-notice';
import { injectWindow, LOCAL_STORAGE } from '../storage/tokens';
import { Callers } from './callers';
import { Courier } from './courier';
import { Entry, Wait, withoutData } from './entry';
import { Journal } from './journal';
import { LEDGER } from './ledger';
import { eventFor, OutboxEvent } from './queued-write';
import { Sender } from './sender';

/** One namespace's writes. */
export interface Queue {
  readonly journal: Journal;
  readonly sender: Sender;
}

/** A service that takes in the answers for its store. */
export interface Recipient {
  readonly store: string;
  /** Whether its store is this tab's own, as in sessionStorage, so that no other can fill it. */
  readonly ownStorage: boolean;
  takeIn(entry: Entry): boolean;
}

/** The queue of each namespace, kept in step with other tabs. The server has none. */
@Injectable()
export class Queues {
  readonly events = new Subject<OutboxEvent>();
  readonly callers = new Callers();
  readonly courier = new Courier();
  readonly recipients = new Set<Recipient>();
  /** The last of the writes that were sent directly, for want of room. */
  directWrites: Promise<unknown> = Promise.resolve();
  readonly #injector = inject(Injector);
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #namespace = injectWindow() ? inject(NAMESPACE) : () => null;
  readonly #storageEvents = inject(StorageEvents);
  readonly #network = inject(Network);
  readonly #ledger = inject(LEDGER);
  readonly #queues = new Map<string, Queue>();
  readonly #revision = signal(0);
  /** The namespace that is being drained. It is undefined until the application has started. */
  #active?: string | null;

  constructor() {
    const subscription = this.#storageEvents.notices.subscribe((notice) => this.#hear(notice));
    inject(DestroyRef).onDestroy(() => {
      subscription.unsubscribe();
      this.events.complete();
    });
  }

  /** The queue of the current namespace, if one is known. It is tracked. */
  current(): Queue | undefined {
    this.#revision();
    const namespace = this.#namespace();
    return namespace === null ? undefined : untracked(() => this.#open(namespace));
  }

  /** Looks for work in storage, and tries now in spite of the given waits. */
  async drain(...skipped: Wait[]): Promise<void> {
    this.#active = this.#namespace();
    const queue = this.current();
    queue?.journal.sync();
    await queue?.sender.wake(...skipped);
  }

  /** Tries now in spite of the given waits, once the application has started. */
  wake(...skipped: Wait[]): void {
    void this.#queues.get(this.#active as string)?.sender.wake(...skipped);
  }

  #hear(notice: StorageNotice): void {
    if (!concernsStorage(notice, this.#storage)) return;
    if (notice.kind === 'namespace-cleared') this.#dropAnswers(notice.prefix);
    for (const { journal } of this.#queues.values()) {
      if (notice.kind === 'unknown-change') journal.sync();
      if (notice.kind === 'external-write' && notice.key.startsWith(journal.prefix)) {
        const id = notice.key.slice(journal.prefix.length);
        if (id) journal.hear(id, notice.text);
      }
    }
    if (
      notice.origin === 'local' &&
      this.#active !== undefined &&
      this.#active !== this.#namespace()
    ) {
      this.callers.release();
      void this.drain('offline', 'backoff', 'auth');
    }
  }

  /** `clearNamespace` keeps unsent writes, but nothing that the server has said. */
  #dropAnswers(namespace: string): void {
    const { journal, sender } = this.#open(namespace);
    if (sender.delivery) sender.delivery.dropped = true;
    journal.sync();
    for (const entry of journal.view()) {
      if (entry.state === 'sent') sender.save(withoutData(entry));
    }
    void this.#ledger.prune(({ key, entry }) => !!entry && key.startsWith(journal.prefix));
  }

  #open(namespace: string): Queue {
    let queue = this.#queues.get(namespace);
    if (queue) return queue;
    const isCurrent = (): boolean => this.#namespace() === namespace;
    const journal = new Journal(this.#storage, namespace, {
      changed: (before, after) => this.#changed(queue as Queue, isCurrent(), before, after),
      report: (error) => this.#storageEvents.report(error),
    });
    const host = {
      isCurrent,
      workingOffline: this.#network.workingOffline,
      stores: () => Array.from(this.recipients, ({ store }) => store),
      takeIn: (entry: Entry) => this.#takeIn(entry, false),
      directWrites: () => this.directWrites,
      send: this.courier.send.bind(this.courier),
    };
    queue = {
      journal,
      sender: runInInjectionContext(this.#injector, () => new Sender(journal, host)),
    };
    this.#queues.set(namespace, queue);
    return queue;
  }

  #takeIn(entry: Entry, onlyOwnStorage: boolean): boolean {
    return [...this.recipients]
      .filter(({ store, ownStorage }) => store === entry.store && (ownStorage || !onlyOwnStorage))
      .map((recipient) => recipient.takeIn(entry))
      .every(Boolean);
  }

  #changed({ journal, sender }: Queue, isCurrent: boolean, before?: Entry, after?: Entry): void {
    this.#revision.update((revision) => revision + 1);
    if (!isCurrent) return;
    const event = after && eventFor(before, after, journal.realIds);
    if (after && event) {
      // An entry that is finished may no longer have its data.
      if (event.type === 'sent' && after.key)
        this.#storageEvents.announce(() => this.#takeIn(after, true));
      this.#storageEvents.announce(() => this.events.next(event));
      if (event.type !== 'queued') this.callers.settle(after.id, after);
    }
    if (after?.wait) this.callers.release();
    else if (before && (!after || after.state === 'done')) this.callers.settle(before.id);
    if (this.#active !== undefined || !before) void sender.wake();
  }
}
