import { HttpClient, HttpEvent } from '@angular/common/http';
import { inject, untracked } from '@angular/core';
import { map, Observable } from 'rxjs';
import { StorageError } from '../../storage/storage-error';
import { Answer } from '../answers/answer';
import { HTTP_CACHE, HttpCache, ReadHistory } from '../network/browser-cache/http-cache';
import { NETWORK, Network } from '../network/network';
import { ApiRequest, timeoutError } from '../network/request';
import { CollectionUrls } from '../urls/item-url';
import { judgeRead, ReadData, ReadFailure, unexpectedResponse } from './judge-read';

/** What a read needs to leave. A `RemoteCollection` is one. */
export interface Connection {
  readonly http: HttpClient;
  readonly network: Network;
  readonly httpCache: HttpCache;
}

/** One read, and how to make a value of its answer. */
export interface Question<V> {
  readonly request: ApiRequest;
  /** The URLs that count as the same place after a redirect. The default is the request's. */
  readonly urls?: CollectionUrls;
  /** True for one of several pages. If its success woke others, their pages could wake it for ever. */
  readonly isPage?: boolean;
  /** If it throws, the answer is `'unusable'`. */
  decode(data: ReadData): V;
}

/** How a read ended. */
export type Reply<V> = (ReadData & { readonly value: V }) | ReadFailure;

/** The time is up, but the answer is still arriving. Whoever has a cache may show it meanwhile. */
export interface Slow {
  readonly kind: 'slow';
  readonly error: unknown;
}

export function injectConnection(): Connection {
  return { http: inject(HttpClient), network: inject(NETWORK), httpCache: inject(HTTP_CACHE) };
}

/** Sends a read. It may emit `Slow`, then emits one reply, and never errors. */
export function askServer<V>(
  { http, network, httpCache }: Connection,
  question: Question<V>,
  history: ReadHistory,
): Observable<Reply<V> | Slow> {
  return ask(network, question, (request) => httpCache.get(http, request, history));
}

/** The same for an interceptor, which has the events of `next`. Working offline, it leaves them cold. */
export function askNext<V>(
  network: Network,
  question: Question<V>,
  events: Observable<HttpEvent<unknown>>,
): Observable<Reply<V> | Slow> {
  return ask(network, question, (request) => network.follow(request, events));
}

function ask<V>(
  network: Network,
  question: Question<V>,
  send: (request: ApiRequest) => Observable<Answer>,
): Observable<Reply<V> | Slow> {
  const { request, isPage } = question;
  const toReply = (answer: Answer): Reply<V> => {
    const reply = replyOf(question, answer);
    if (reply.kind === 'data' && !isPage && untracked(network.reachable)) network.noteSuccess();
    return reply;
  };
  return new Observable((subscriber) => {
    const onSlow = (): void => subscriber.next({ kind: 'slow', error: timeoutError(request.url) });
    return send({ ...request, onSlow })
      .pipe(map((answer) => untracked(() => toReply(answer))))
      .subscribe(subscriber);
  });
}

function replyOf<V>(question: Question<V>, answer: Answer): Reply<V> {
  const { request, urls = request } = question;
  const verdict = judgeRead(urls, request.url, answer);
  if (verdict.kind !== 'data') return verdict;
  try {
    return { ...verdict, value: question.decode(verdict) };
  } catch (cause) {
    const error = cause instanceof StorageError ? cause : unexpectedResponse(urls.url, cause);
    return { kind: 'unusable', error };
  }
}
