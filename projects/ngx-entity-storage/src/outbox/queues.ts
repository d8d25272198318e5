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
import { NAMESPACE } from '../storage/namespace';
import { STORAGE_EVENTS } from '../storage/notices/storage-events';
import { concernsStorage, StorageNotice } from '../storage/notices/storage-notice';
import { injectWindow, LOCAL_STORAGE } from '../storage/tokens';
import { Wait } from './entries/entry';
import { Queue, QueueHost } from './queue';
import { OutboxEvent } from './view/queued-write';

/** A reason to try before a wait has ended. */
export type Trigger = 'flush' | 'new-token' | 'start' | 'online' | 'return' | 'success';

const SKIPPED_WAITS: Record<Trigger, readonly Wait[]> = {
  flush: ['offline', 'backoff', 'counted', 'server', 'auth'],
  'new-token': ['auth'],
  start: ['offline', 'backoff', 'counted', 'auth'],
  online: ['offline', 'backoff', 'counted'],
  // A person who switches windows must not use up the tries of a write.
  return: ['offline', 'backoff'],
  success: ['offline', 'auth'],
};

/** An interceptor may make a request during each try, whose success would bring on the next. */
const MAX_TRIES_BY_SUCCESS = 5;

/** The queue of each namespace, kept in step with other tabs. The server has none. */
@Injectable()
export class Queues {
  readonly events = new Subject<OutboxEvent>();
  readonly namespace = inject(NAMESPACE);
  readonly #isServer = !injectWindow();
  readonly #injector = inject(Injector);
  readonly #destroyRef = inject(DestroyRef);
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #queues = new Map<string, Queue>();
  readonly #revision = signal(0);
  /** The queue that is being drained, if any. It is undefined until the application has started. */
  #active?: { readonly queue: Queue | undefined };

  readonly #host: QueueHost = {
    currentNamespace: () => (this.#destroyRef.destroyed ? null : untracked(this.namespace)),
    hasStarted: () => !!this.#active,
    onChange: () => untracked(() => this.#revision.update((revision) => revision + 1)),
    onEvent: (event) => this.events.next(event),
  };

  constructor() {
    const subscription = inject(STORAGE_EVENTS).notices.subscribe((notice) =>
      this.#onNotice(notice),
    );
    this.#destroyRef.onDestroy(() => {
      subscription.unsubscribe();
      this.events.complete();
    });
  }

  /** The queue of the current namespace, if one is known. It is tracked, and so are its entries. */
  current(): Queue | undefined {
    this.#revision();
    const namespace = this.#isServer ? null : this.namespace();
    return namespace === null ? undefined : this.#open(namespace);
  }

  /** Looks for work in storage, and tries now. */
  async drain(trigger: Trigger): Promise<void> {
    const queue = this.current();
    this.#active = { queue };
    await queue?.drain(SKIPPED_WAITS[trigger]);
  }

  /** Tries now, once the application has started. Without a trigger, every wait is respected. */
  wake(trigger?: Trigger): void {
    const sender = this.#active?.queue?.sender;
    const { attempts = 0, failedReads = 0 } = sender?.delivery?.entry ?? {};
    if (trigger === 'success' && attempts + failedReads > MAX_TRIES_BY_SUCCESS) return;
    void sender?.wake(trigger && SKIPPED_WAITS[trigger]);
  }

  #onNotice(notice: StorageNotice): void {
    if (this.#isServer || !concernsStorage(notice, this.#storage)) return;
    if (notice.kind === 'namespace-cleared') this.#open(notice.prefix).onCleared();
    for (const queue of this.#queues.values()) {
      const { journal } = queue;
      if (notice.kind === 'unknown-change') queue.reload();
      if (notice.kind === 'external-write' && notice.key.startsWith(journal.prefix)) {
        const id = notice.key.slice(journal.prefix.length);
        if (id) journal.onExternalWrite(id, notice.text);
      }
    }

    const active = this.#active;
    const hasSwitched = !!active && notice.origin === 'local' && active.queue !== this.current();
    if (hasSwitched) {
      active.queue?.callers.releaseAll();
      void this.drain('start');
    }
  }

  #open(namespace: string): Queue {
    let queue = this.#queues.get(namespace);
    if (!queue) {
      const create = (): Queue => new Queue(namespace, this.#host);
      queue = untracked(() => runInInjectionContext(this.#injector, create));
      this.#queues.set(namespace, queue);
    }
    return queue;
  }
}
