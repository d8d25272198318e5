import { ResourceStatus } from '@angular/core';
import { Observable } from 'rxjs';

/** The end of a load. `'local'` means that there was nothing to ask the server. */
export interface Answered {
  readonly kind: 'answered' | 'local';
}

/** The cache has to stand in for the server. After `'slow'`, the load goes on. */
export interface Unanswered {
  readonly kind: 'outage' | 'unusable' | 'slow';
  readonly error: unknown;
  /** The milliseconds for which the server has asked to be left alone. */
  readonly retryAfter?: number;
}

/** Why a resource loads. */
export interface LoadContext<A> {
  /** True for a retry or a refresh, for which nobody waits. */
  readonly isBackground: boolean;
  /** The server's latest answer to this request, if it has given one. */
  readonly answered?: A;
}

/** One thing that a resource can be asked to show: the value `V`, from the answer `A`. */
export interface ResourceRequest<A extends Answered, V> {
  /** The same for two requests that ask for the same. */
  readonly identity: readonly unknown[];
  readonly url: string;
  /** It errors if the server refuses. */
  load(context: LoadContext<A>): Observable<A | Unanswered>;
  /** What there is to show now, given the server's latest answer, if any. It is tracked. */
  view(answered: A | undefined): ResourceView<V> | undefined;
  /** Whether an answer is known to be out of date, and has to be asked for again. It is tracked. */
  isOutdated?(answered: A): boolean;
}

export interface ResourceView<V> {
  readonly value: V;
  readonly fetchedAt: number | null;
  /** True if a part of the value is from the cache, although the server has answered. */
  readonly isPartlyCached?: boolean;
}

/** How far a resource has come with its current request. */
export type LoadState<A> =
  | { readonly kind: 'idle' }
  | ({ readonly kind: 'loading'; readonly isReload?: boolean } & LoadContext<A>)
  | { readonly kind: 'answered'; readonly answered: A }
  /** The cache stands in for the server. If it has nothing, this is an error. */
  | { readonly kind: 'outage'; readonly answered?: A; readonly error: Error }
  | { readonly kind: 'failed'; readonly error: Error };

export type ResourceSnapshot<V> =
  | { readonly status: Exclude<ResourceStatus, 'error'>; readonly value: V | undefined }
  | { readonly status: 'error'; readonly error: Error };

export function isAnswered<A extends Answered>(outcome: A | Unanswered): outcome is A {
  return outcome.kind === 'answered' || outcome.kind === 'local';
}

export function answeredOf<A>(state: LoadState<A>): A | undefined {
  return state.kind === 'idle' || state.kind === 'failed' ? undefined : state.answered;
}

export function snapshotOf<V>(
  state: LoadState<unknown>,
  value: V | undefined,
): ResourceSnapshot<V> {
  switch (state.kind) {
    case 'idle':
      return { status: 'idle', value: undefined };
    case 'loading':
      return { status: value !== undefined || state.isReload ? 'reloading' : 'loading', value };
    case 'answered':
      return { status: 'resolved', value };
    case 'outage':
      if (value !== undefined) return { status: 'resolved', value };
      return { status: 'error', error: state.error };
    case 'failed':
      return { status: 'error', error: state.error };
  }
}

/** A resource's error is an `Error`, or as with `httpResource`, something that looks like one. */
export function toError(thrown: unknown): Error {
  const { name, message } = Object(thrown) as Partial<Error>;
  if (typeof name === 'string' && typeof message === 'string') return thrown as Error;
  return new Error(typeof message === 'string' ? message : String(thrown), { cause: thrown });
}
