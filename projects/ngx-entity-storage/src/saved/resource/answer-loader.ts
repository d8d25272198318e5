import { EnvironmentInjector, inject, runInInjectionContext, untracked } from '@angular/core';
import { defer, finalize, map, Observable, share, tap } from 'rxjs';
import { applySchema, Schema } from '../../decoding/schema';
import { askServer, injectConnection, Reply, Slow } from '../../http/reads/ask-server';
import { ReadData, unexpectedResponse } from '../../http/reads/judge-read';
import { Claim, CLAIMS } from '../copies/claims';
import { assertStorable, expiryOf } from '../copies/copy';
import { SavedAnswer, SavedAnswers } from './saved-answers';

/** How the load of a `cachedResource` went. */
export type LoadOutcome =
  | { readonly kind: 'answered'; readonly answer: SavedAnswer; readonly claim: Claim }
  | { readonly kind: 'outage' | 'unusable' | 'slow'; readonly error: unknown };

interface LoaderOptions {
  readonly ttl?: number;
  readonly namespaced?: boolean;
}

/** A request that identical resources wait for together. */
interface SharedRequest {
  readonly claim: Claim;
  readonly replies: Observable<Reply<SavedAnswer> | Slow>;
  /** False while no namespace is known, and once one of the resources has stored the answer. */
  needsStoring: boolean;
}

/** Asks the server on behalf of the `cachedResource`s that have the same options. */
export class AnswerLoader {
  readonly answers: SavedAnswers;
  readonly #connection = injectConnection();
  readonly #claims = inject(CLAIMS);
  readonly #running = new Map<string, SharedRequest>();
  readonly #ttl: number | undefined;

  constructor(options: LoaderOptions) {
    this.answers = new SavedAnswers(options);
    this.#ttl = options.ttl;
  }

  /** Stores the answer, unless the schema refuses it. It errors if the server refuses. */
  load(
    url: string,
    schema: Schema<unknown> | undefined,
    isBackground: boolean,
  ): Observable<LoadOutcome> {
    return defer(() => {
      const request = untracked(() => this.#join(url, isBackground));
      return request.replies.pipe(
        map((reply) => untracked(() => this.#finish(request, url, checked(reply, url, schema)))),
      );
    });
  }

  #join(url: string, isBackground: boolean): SharedRequest {
    const prefix = this.answers.prefix();
    const name = JSON.stringify([prefix, url]);
    const running = this.#running.get(name);
    if (running && this.#isUpToDate(running.claim)) return running;

    const owner = this.#claims.ownerOf(prefix ?? '');
    const claim = this.#claims.open(
      owner,
      prefix === null ? name : this.answers.keyOf(prefix, url),
    );
    const stopSharing = (): void => {
      if (this.#running.get(name)?.claim === claim) this.#running.delete(name);
    };
    const replies = this.#ask(prefix, url, claim, isBackground).pipe(
      tap(stopSharing),
      finalize(stopSharing),
      finalize(() => this.#claims.close(claim)),
      share(),
    );
    const request = { claim, replies, needsStoring: prefix !== null };
    this.#running.set(name, request);
    return request;
  }

  /** A request that left before an accepted write, or a sign-out, might not show that. */
  #isUpToDate(claim: Claim): boolean {
    const writtenAt = this.#connection.httpCache.lastChanges.writtenAt() ?? -Infinity;
    return writtenAt < claim.askedAt && !this.#claims.isCleared(claim);
  }

  #ask(
    prefix: string | null,
    url: string,
    claim: Claim,
    isBackground: boolean,
  ): Observable<Reply<SavedAnswer> | Slow> {
    // An interceptor may repeat the request with the next user's token.
    const mayLeave = (): boolean => prefix === null || prefix === this.answers.prefix();
    const decode = ({ body }: ReadData): SavedAnswer => {
      assertStorable(url, body);
      const json = JSON.stringify({ id: url, body });
      const copy = { order: claim.order, expires: expiryOf(this.#ttl), json };
      const content = JSON.parse(json) as SavedAnswer['content'];
      const isLost = prefix === null;
      return { askedAt: claim.askedAt, fetchedAt: Date.now(), content, copy, isLost };
    };
    const request = { method: 'GET', url, mayLeave, isBackground };
    const history = {
      url,
      namespace: prefix,
      lastReadAt: prefix === null ? 0 : (this.answers.timesOf(prefix, url)?.askedAt ?? 0),
      cachedAt: this.answers.get(url)?.askedAt,
      writtenAt: this.#connection.httpCache.lastChanges.writtenAt(),
    };
    // Whether it is a success is only known once a schema has seen it.
    return askServer(this.#connection, { request, decode, isPage: true }, history);
  }

  #finish(request: SharedRequest, url: string, reply: Reply<SavedAnswer> | Slow): LoadOutcome {
    const { claim } = request;
    if (reply.kind === 'refused') throw reply.error;
    if (reply.kind === 'unusable') this.answers.report(reply.error);
    if (reply.kind !== 'data' && reply.kind !== 'missing') return reply;

    const mustStore = request.needsStoring && this.#claims.redeem(claim);
    request.needsStoring = false;
    if (reply.kind === 'missing') {
      if (mustStore) this.answers.remove(claim, url);
      throw reply.error;
    }
    if (mustStore) this.answers.save(claim, url, reply.value);
    const { network } = this.#connection;
    // An answer from the transfer cache has not shown that there is a connection.
    if (network.reachable()) network.noteSuccess();
    return { kind: 'answered', answer: reply.value, claim };
  }
}

const loadersByInjector = /* @__PURE__ */ new WeakMap<object, Map<string, AnswerLoader>>();

/** The loader for resources with these options. A route may have its own namespace and client. */
export function injectAnswerLoader({ ttl, namespaced = true }: LoaderOptions): AnswerLoader {
  const injector = inject(EnvironmentInjector);
  const loaders = loadersByInjector.get(injector) ?? new Map<string, AnswerLoader>();
  loadersByInjector.set(injector, loaders);

  const name = `${namespaced} ${ttl}`;
  const create = (): AnswerLoader => new AnswerLoader({ ttl, namespaced });
  const loader = loaders.get(name) ?? runInInjectionContext(injector, create);
  loaders.set(name, loader);
  return loader;
}

function checked(
  reply: Reply<SavedAnswer> | Slow,
  url: string,
  schema: Schema<unknown> | undefined,
): Reply<SavedAnswer> | Slow {
  try {
    if (reply.kind === 'data') applySchema(schema, reply.body);
    return reply;
  } catch (cause) {
    return { kind: 'unusable', error: unexpectedResponse(url, cause) };
  }
}
