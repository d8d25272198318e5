import { ResourceStatus } from '@angular/core';
import { Observable } from 'rxjs';
import { ReadOutcome } from '../http/reads/send-read';

/** One thing that a resource can be asked to show. */
export interface ResourceRequest<E, V> {
  /** The same for two requests that ask for the same. */
  readonly identity: readonly unknown[];
  readonly url: string;
  load(): Observable<ReadOutcome<E>>;
  /**
   * What there is to show now. It is tracked.
   *
   * @param answered The server's latest answer to this request, if it has given one.
   */
  view(answered: ReadOutcome<E> | undefined): ResourceView<V> | undefined;
}

export interface ResourceView<V> {
  readonly value: V;
  readonly fetchedAt: number | null;
}

/** How far a resource has come with its current request. */
export type LoadState<E> =
  | { readonly kind: 'idle' }
  | { readonly kind: 'loading'; readonly answered?: ReadOutcome<E>; readonly isReload?: boolean }
  | { readonly kind: 'answered'; readonly answered: ReadOutcome<E> }
  /** The cache stands in for the server. If it has nothing, this is an error. */
  | { readonly kind: 'outage'; readonly answered?: ReadOutcome<E>; readonly error: Error }
  | { readonly kind: 'failed'; readonly error: Error };

export type ResourceSnapshot<V> =
  | { readonly status: Exclude<ResourceStatus, 'error'>; readonly value: V | undefined }
  | { readonly status: 'error'; readonly error: Error };

export function answeredOf<E>(state: LoadState<E>): ReadOutcome<E> | undefined {
  return state.kind === 'idle' || state.kind === 'failed' ? undefined : state.answered;
}

export function snapshotOf<E, V>(state: LoadState<E>, value: V | undefined): ResourceSnapshot<V> {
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
  return new Error(String(thrown), { cause: thrown });
}
