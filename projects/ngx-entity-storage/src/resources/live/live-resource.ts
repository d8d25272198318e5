import {
  computed,
  DestroyRef,
  effect,
  inject,
  linkedSignal,
  PendingTasks,
  Resource,
  ResourceStatus,
  Signal,
  signal,
  untracked,
} from '@angular/core';
import { finalize, Subscription } from 'rxjs';
import { NETWORK } from '../../http/network/network';
import { haveSameItems } from '../../http/rows/entities-of';
import { RECOVERY } from '../../storage/tokens';
import { BaseResourceOptions, ParamsContext } from '../resource-api';
import { PARAMS_CONTEXT, statusThrown } from './chain';
import { outageError } from './outage-error';
import { Reloads } from './reloads';
import {
  Answered,
  answeredOf,
  isAnswered,
  LoadState,
  ResourceRequest,
  ResourceSnapshot,
  snapshotOf,
  toError,
  Unanswered,
} from './resource-state';

/** What the application's parameters ask for. */
type Wanted<A extends Answered, V> =
  /** `'loading'`: they wait for another resource. */
  | { readonly kind: 'idle' | 'loading' }
  | { readonly kind: 'request'; readonly request: ResourceRequest<A, V> }
  | { readonly kind: 'fault'; readonly error: Error };

/**
 * A `CachedResource` with the value `V`, from the answer `A`. It does not build on
 * `resource()`, whose value cannot show the cache while a load is under way.
 */
export class LiveResource<A extends Answered, V> {
  readonly #network = inject(NETWORK);
  readonly #pendingTasks = inject(PendingTasks);
  readonly #isDestroyed = signal(false);
  readonly #reloads: Reloads;
  readonly #describeRequest: (context: ParamsContext) => ResourceRequest<A, V> | undefined;
  readonly #isSameValue: (value: V, other: V) => boolean;

  readonly #wanted = computed(() => this.#readWanted(), { equal: isSameWanted });
  readonly #state = linkedSignal({ source: this.#wanted, computation: firstState<A, V> });

  /** A load whose time is up while its answer is still arriving, and what to show meanwhile. */
  readonly #slowLoad = signal<{ loading: LoadState<A>; outage: LoadState<A> } | undefined>(
    undefined,
  );

  readonly #shownState = computed(() => {
    const [state, slow] = [this.#state(), this.#slowLoad()];
    return slow?.loading === state && this.#value() !== undefined ? slow.outage : state;
  });

  readonly request = computed(() => {
    const wanted = this.#wanted();
    return wanted.kind === 'request' ? wanted.request : undefined;
  });

  /** What there is to show for the current request, if anything. */
  readonly view = computed(() => this.request()?.view(this.answered()));

  readonly #value = computed(() => this.view()?.value, {
    equal: (value, other) =>
      value === other ||
      (value !== undefined && other !== undefined && this.#isSameValue(value, other)),
  });

  /** The server's latest answer to the current request. */
  readonly answered = computed(() => answeredOf(this.#state()));

  readonly snapshot: Signal<ResourceSnapshot<V>> = computed(
    () => snapshotOf(this.#shownState(), this.#value()),
    { equal: (snapshot, other) => haveSameItems(Object.values(snapshot), Object.values(other)) },
  );

  readonly status: Signal<ResourceStatus> = computed(() => this.snapshot().status);

  readonly error: Signal<Error | undefined> = computed(() => {
    const snapshot = this.snapshot();
    return snapshot.status === 'error' ? snapshot.error : undefined;
  });

  readonly value: Signal<V | undefined> = computed(() => {
    const snapshot = this.snapshot();
    if (snapshot.status !== 'error') return snapshot.value;
    const message = `The resource is in an error state: ${snapshot.error.message}`;
    throw new Error(message, { cause: snapshot.error });
  });

  readonly isLoading: Signal<boolean> = computed(() => this.#shownState().kind === 'loading');

  /** Unlike `isLoading`, this stays true while the cache stands in for a slow answer. */
  readonly isUnderWay = computed(() => this.#state().kind === 'loading');

  readonly source: Signal<'network' | 'cache' | 'none'> = computed(() => {
    if (!this.#hasValue()) return 'none';
    const isFromServer =
      this.#shownState().kind !== 'outage' && this.answered()?.kind === 'answered';
    return isFromServer && !this.view()?.isPartlyCached ? 'network' : 'cache';
  });

  readonly fetchedAt: Signal<number | null> = computed(() =>
    this.#hasValue() ? (this.view()?.fetchedAt ?? null) : null,
  );

  readonly #hasValue = computed(() => this.status() !== 'error' && this.#value() !== undefined);

  /** Must be called in an injection context. */
  constructor(
    describeRequest: (context: ParamsContext) => ResourceRequest<A, V> | undefined,
    options: BaseResourceOptions = {},
    isSameValue: (value: V, other: V) => boolean = Object.is,
  ) {
    this.#describeRequest = describeRequest;
    this.#isSameValue = isSameValue;

    this.#reloads = new Reloads(
      { fetchedAt: this.fetchedAt, reload: () => this.#reload({ isBackground: true }) },
      options.refreshEvery,
    );

    const recovers = inject(RECOVERY);
    const loadEffect = effect((onCleanup) => {
      const request = this.request();
      const state = this.#state();
      if (request && state.kind === 'loading') {
        const subscription = untracked(() => this.#load(request, state));
        onCleanup(() => subscription.unsubscribe());
      } else if (!request) {
        this.#reloads.cancel({ isBackground: false });
      } else if (recovers && state.kind === 'answered' && request.isOutdated?.(state.answered)) {
        this.#reload({ isBackground: true });
      }
    });
    inject(DestroyRef).onDestroy(() => {
      loadEffect.destroy();
      untracked(() => this.#isDestroyed.set(true));
    });
  }

  hasValue(): this is Resource<Exclude<V, undefined>> & this {
    return this.#hasValue();
  }

  reload(): boolean {
    return this.#reload({ isBackground: false });
  }

  #reload({ isBackground }: { isBackground: boolean }): boolean {
    return untracked(() => {
      const state = this.#state();
      if (!this.request() || state.kind === 'loading') return false;
      this.#state.set({
        kind: 'loading',
        answered: answeredOf(state),
        isReload: true,
        isBackground,
      });
      return true;
    });
  }

  #readWanted(): Wanted<A, V> {
    try {
      const request = this.#isDestroyed() ? undefined : this.#describeRequest(PARAMS_CONTEXT);
      return request ? { kind: 'request', request } : { kind: 'idle' };
    } catch (error) {
      const status = statusThrown(error);
      return status ? { kind: status } : { kind: 'fault', error: toError(error) };
    }
  }

  #load(request: ResourceRequest<A, V>, loading: LoadState<A> & { kind: 'loading' }): Subscription {
    // The parameters may have changed, and the effect that cancels this load not have run yet.
    const isCurrent = (): boolean => untracked(this.#state) === loading;
    // The server renderer and `whenStable()` wait for this.
    const endTask = this.#pendingTasks.add();

    const onOutcome = (outcome: A | Unanswered): void => {
      if (!isCurrent()) return;
      if (isAnswered(outcome)) {
        this.#state.set({ kind: 'answered', answered: outcome });
      } else {
        const error = outageError(this.#network, request.url, outcome.error);
        const outage = { kind: 'outage', answered: loading.answered, error } as const;
        if (outcome.kind === 'slow') return this.#slowLoad.set({ loading, outage });
        this.#state.set(outage);
      }
      this.#reloads.plan(outcome);
    };
    const onError = (error: unknown): void => {
      if (!isCurrent()) return;
      this.#state.set({ kind: 'failed', error: toError(error) });
      this.#reloads.plan({ kind: 'failed' });
    };

    this.#reloads.cancel(loading);
    return request
      .load(loading)
      .pipe(finalize(endTask))
      .subscribe({
        next: (outcome) => untracked(() => onOutcome(outcome)),
        error: (error: unknown) => untracked(() => onError(error)),
      });
  }
}

function firstState<A extends Answered, V>(wanted: Wanted<A, V>): LoadState<A> {
  if (wanted.kind === 'fault') return { kind: 'failed', error: wanted.error };
  return wanted.kind === 'idle' ? { kind: 'idle' } : { kind: 'loading', isBackground: false };
}

function isSameWanted<A extends Answered, V>(wanted: Wanted<A, V>, other: Wanted<A, V>): boolean {
  if (wanted.kind === 'request' && other.kind === 'request') {
    return haveSameItems(wanted.request.identity, other.request.identity);
  }
  return wanted.kind === other.kind && wanted.kind !== 'fault';
}
