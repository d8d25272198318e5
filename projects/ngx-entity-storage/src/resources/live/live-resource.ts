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
import { filter, finalize, Subscription } from 'rxjs';
import { NETWORK } from '../../http/network/network';
import { haveSameItems } from '../../http/reads/entities-of';
import { StorageError, withAdvice } from '../../storage/storage-error';
import { BaseResourceOptions, ParamsContext } from '../resource-api';
import { PARAMS_CONTEXT, statusThrown } from './chain';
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

declare const ngDevMode: unknown;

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
  readonly #describeRequest: (context: ParamsContext) => ResourceRequest<A, V> | undefined;
  readonly #isSameValue: (value: V, other: V) => boolean;

  readonly #wanted = computed(() => this.#readWanted(), { equal: isSameWanted });
  readonly #state = linkedSignal({ source: this.#wanted, computation: firstState<A, V> });

  /** What there is to show for the current request, if anything. */
  readonly view = computed(() => {
    const wanted = this.#wanted();
    return wanted.kind === 'request' ? wanted.request.view(this.answered()) : undefined;
  });

  readonly #value = computed(() => this.view()?.value, {
    equal: (value, other) =>
      value === other ||
      (value !== undefined && other !== undefined && this.#isSameValue(value, other)),
  });

  /** The server's latest answer to the current request. */
  readonly answered = computed(() => answeredOf(this.#state()));

  readonly snapshot: Signal<ResourceSnapshot<V>> = computed(
    () => snapshotOf(this.#state(), this.#value()),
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

  readonly isLoading: Signal<boolean> = computed(() => this.#state().kind === 'loading');

  readonly source: Signal<'network' | 'cache' | 'none'> = computed(() => {
    if (!this.#hasValue()) return 'none';
    const isFromServer = this.#state().kind !== 'outage' && this.answered()?.kind === 'answered';
    return isFromServer ? 'network' : 'cache';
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

    const loadEffect = effect((onCleanup) => {
      const wanted = this.#wanted();
      const state = this.#state();
      if (wanted.kind !== 'request' || state.kind !== 'loading') return;
      const subscription = untracked(() => this.#load(wanted.request, state));
      onCleanup(() => subscription.unsubscribe());
    });
    const returns = this.#network.returns.subscribe(() => {
      if (untracked(this.#state).kind === 'outage') this.reload();
    });
    inject(DestroyRef).onDestroy(() => {
      returns.unsubscribe();
      loadEffect.destroy();
      untracked(() => this.#isDestroyed.set(true));
    });
  }

  hasValue(): this is Resource<Exclude<V, undefined>> & this {
    return this.#hasValue();
  }

  reload(): boolean {
    return untracked(() => {
      const state = this.#state();
      if (this.#wanted().kind !== 'request' || state.kind === 'loading') return false;
      this.#state.set({
        kind: 'loading',
        answered: answeredOf(state),
        isReload: true,
        isBackground: false,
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
    const setState = (state: LoadState<A>): void =>
      untracked(() => {
        // The parameters may have changed, and the effect that cancels this load not have run yet.
        if (this.#state() === loading) this.#state.set(state);
      });
    const stateAfter = (outcome: A | Unanswered): LoadState<A> => {
      if (isAnswered(outcome)) return { kind: 'answered', answered: outcome };
      const error = this.#outageError(request.url, outcome.error);
      return { kind: 'outage', answered: answeredOf(loading), error };
    };
    // The server renderer and `whenStable()` wait for this.
    const endTask = this.#pendingTasks.add();
    return request
      .load(loading)
      .pipe(
        filter(({ kind }) => kind !== 'slow'),
        finalize(endTask),
      )
      .subscribe({
        next: (outcome) => setState(stateAfter(outcome)),
        error: (error: unknown) => setState({ kind: 'failed', error: toError(error) }),
      });
  }

  #outageError(url: string, cause: unknown): Error {
    const isOnline = untracked(() => !this.#network.workingOffline() && this.#network.reachable());
    if (isOnline) return toError(cause);
    const problem = 'the server cannot be reached, and nothing is cached';
    const error = new StorageError('offline', url, problem, { cause });
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      return withAdvice(error, 'The resource loads again when the network is back.');
    }
    return error;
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
