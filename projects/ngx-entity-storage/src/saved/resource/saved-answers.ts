import { DestroyRef, inject } from '@angular/core';
import { RESOURCE_COPIES, WEB_STORAGE_ROOM } from '../../http/cache/room';
import { ChangedKeys } from '../../storage/notices/storage-notice';
import { StorageError } from '../../storage/storage-error';
import { StorageLink } from '../../storage/storage-link';
import { Claim, CLAIMS, CopyOwner } from '../copies/claims';
import { askedAt, Copy, copyFromText, copyToText, DEFAULT_MAX, hasExpired } from '../copies/copy';
import { WebStorageShelf } from '../copies/web-storage-shelf';
import { ANSWER_LOG_KEY, AnswerTimes, findTimes, logWith } from './answer-log';

/** What a server answered to one URL. */
export interface SavedAnswer extends AnswerTimes {
  /** The same object for as long as the answers are the same. */
  readonly content: { readonly body: unknown };
  readonly copy: Copy;
  /** True if storage lacks it though nobody has removed it, as for want of room. */
  isLost?: boolean;
}

/** What one key stood for when it was last read or written. */
interface Known {
  readonly text: string | null;
  readonly owner: CopyOwner;
  /** It is newer than the text, if there was no room for it. */
  readonly answer: SavedAnswer | undefined;
}

const KEY = 'ngx-entity-storage.responses';
const MAX_KNOWN = 2 * DEFAULT_MAX;

/** The answers of `cachedResource`. They are in localStorage, so that a page shows them at once. */
export class SavedAnswers {
  readonly #shelf = new WebStorageShelf(RESOURCE_COPIES);
  readonly #claims = inject(CLAIMS);
  readonly #link: StorageLink;
  /** By key, the oldest first. */
  readonly #known = new Map<string, Known>();
  #nextExpiry = Infinity;

  /** Must be called in an injection context. */
  constructor(options: { readonly namespaced?: boolean }) {
    this.#link = new StorageLink(KEY, options, (_, changed) => this.#refresh(changed));
    const subscription = inject(WEB_STORAGE_ROOM).evictedCopies.subscribe(({ key }) =>
      this.#forget(key),
    );
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  }

  /** That of the current namespace, or null while none is known. It is tracked. */
  prefix(): string | null {
    return this.#link.prefix();
  }

  keyOf(prefix: string, url: string): string {
    return this.#shelf.keyOf(prefix, url);
  }

  report(error: unknown): void {
    this.#link.report(error);
  }

  /** The latest answer in the current namespace. It is tracked. */
  get(url: string): SavedAnswer | undefined {
    this.#link.track();
    const prefix = this.prefix();
    if (prefix === null) return undefined;

    const key = this.keyOf(prefix, url);
    this.#link.tryRead(() => this.#read(prefix, url));
    const known = this.#known.get(key);
    if (!known?.answer || this.#claims.isCleared(known.owner)) return undefined;
    if (hasExpired(known.answer.copy)) return undefined;
    this.#refreshAt(known.answer.copy.expires);
    return known.answer;
  }

  /** When a URL was last answered, be it with 404. */
  timesOf(prefix: string, url: string): AnswerTimes | undefined {
    let times: AnswerTimes | undefined;
    this.#link.tryRead(() => (times = findTimes(this.#text(prefix + ANSWER_LOG_KEY), url)));
    return times;
  }

  /** Stores an answer. Without room it is kept in memory, and that is reported. */
  save(claim: Claim, url: string, answer: SavedAnswer): void {
    const { prefix, key } = claim;
    const before = this.#known.get(key)?.answer;
    const content = before?.copy.json === answer.copy.json ? before.content : answer.content;
    const remember = (text: string | null): void =>
      this.#remember(key, { text, owner: claim, answer: Object.assign(answer, { content }) });
    try {
      if (!this.#shelf.put(prefix, url, answer.copy)) return;
      remember(copyToText(answer.copy));
      this.#log(prefix, url, answer, answer.copy.json);
    } catch (error) {
      this.report(error);
      this.#link.tryRead(() => remember(this.#text(key)));
      answer.isLost = true;
    }
    this.#finishWrite(key);
  }

  remove(claim: Claim, url: string): void {
    const { prefix, key } = claim;
    this.#known.delete(key);
    try {
      this.#shelf.remove(prefix, url);
      this.#log(prefix, url, { askedAt: claim.askedAt, fetchedAt: Date.now() }, undefined);
    } catch (error) {
      this.report(error);
    }
    this.#finishWrite(key);
  }

  #text(key: string): string | null {
    return this.#link.storage.getItem(key) ?? null;
  }

  #read(prefix: string, url: string): void {
    const key = this.keyOf(prefix, url);
    const text = this.#text(key);
    const known = this.#known.get(key);
    const isCurrent = known?.text === text && !this.#claims.isCleared(known.owner);
    if (!isCurrent) {
      const answer = text === null ? undefined : this.#decode(prefix, url, text);
      this.#remember(key, { text, owner: this.#claims.ownerOf(prefix), answer });
    }
    const stored = this.#known.get(key)?.answer;
    const isStoredForNothing = text !== null && stored && hasExpired(stored.copy);
    if (isStoredForNothing) this.#shelf.remove(prefix, url);
  }

  #decode(prefix: string, url: string, text: string): SavedAnswer | undefined {
    try {
      const copy = copyFromText(text);
      if (!copy) throw new Error('it has no header');
      const { body } = JSON.parse(copy.json) as { body: unknown };
      // Another tab's log can arrive after its copy, or be lost to a third tab's.
      const logged = findTimes(this.#text(prefix + ANSWER_LOG_KEY), url);
      const times = logged ?? { askedAt: askedAt(copy), fetchedAt: askedAt(copy) };
      return { askedAt: times.askedAt, fetchedAt: times.fetchedAt, content: { body }, copy };
    } catch (cause) {
      const problem = `the saved answer to ${url} cannot be read`;
      this.report(new StorageError('corrupt', KEY, problem, { cause }));
      return undefined;
    }
  }

  #log(prefix: string, url: string, times: AnswerTimes, json: string | undefined): void {
    const key = prefix + ANSWER_LOG_KEY;
    try {
      this.#link.storage.setItem(key, logWith(this.#text(key), url, times, json));
    } catch {
      // The times in the copies themselves are better than those of a log that is out of date.
      this.#link.storage.removeItem(key);
    }
  }

  #remember(key: string, known: Known): void {
    this.#known.delete(key);
    this.#known.set(key, known);
    const [oldestKey] = this.#known.keys();
    if (this.#known.size > MAX_KNOWN) this.#known.delete(oldestKey);
  }

  #forget(evictedKey: string): void {
    const answer = this.#known.get(evictedKey)?.answer;
    if (!answer) return;
    answer.isLost = true;
    this.#known.delete(evictedKey);
    this.#link.markChanged();
  }

  #finishWrite(key: string): void {
    this.#link.markChanged();
    this.#link.finishWrite([key]);
  }

  #refreshAt(time = Infinity): void {
    this.#nextExpiry = Math.min(this.#nextExpiry, time);
    this.#link.refreshAt(this.#nextExpiry);
  }

  #refresh(changed: ChangedKeys): void {
    const isOwnKey = (key: string): boolean => key.includes(KEY);
    if (changed.kind === 'some' && !changed.keys.some(isOwnKey)) return;
    // Whoever still shows an answer reads again, and so sets the alarm anew.
    this.#nextExpiry = Infinity;
    this.#link.markChanged();
  }
}
