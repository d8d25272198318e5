import { Decoder } from '../decoding/decoder';
import { wrap } from '../decoding/envelope';
import { isExpired, ValidRow } from '../decoding/row';
import { replaceUnreadable } from '../decoding/set-aside';
import { WarnOnce } from '../storage/dev-warnings';
import { toStorageError } from '../storage/storage-error';
import { StorageLink } from '../storage/storage-link';
import { ChangedKeys, isAboutOtherKeys } from '../storage/notices/storage-notice';
import { readKey } from '../storage/web-storage/write-all';
import { withSymbolsOf } from './objects/copy-value';
import { EditWatcher } from './objects/edit-watcher';
import { InitialValue } from './objects/initial-value';
import { keepEqualParts } from './objects/keep-equal-parts';
import { NOTHING_STORED, readValue, StoredText, ValueFormat } from './value-format';

declare const ngDevMode: unknown;

export interface ValueContext<T> {
  readonly link: StorageLink;
  readonly format: ValueFormat<T>;
  readonly initial: InitialValue<T>;
  readonly warnOnce: WarnOnce;
}

/** One key's value, which follows the namespace, other writers and the clock. It opens on first use. */
export class StoredValue<T> {
  readonly #link: StorageLink;
  /** The link can move to another key in the middle of an `update`. */
  readonly #key: string;
  readonly #decoder: Decoder<T>;
  readonly #format: ValueFormat<T>;
  readonly #initial: InitialValue<T>;
  readonly #editWatcher?: EditWatcher;
  /** The namespace that was last read. It is absent until the first use. */
  #opened?: { readonly prefix: string | null };
  #stored: StoredText<T> = NOTHING_STORED;

  constructor({ link, format, initial, warnOnce }: ValueContext<T>) {
    this.#link = link;
    this.#key = link.key;
    this.#decoder = format.decoder;
    this.#format = format;
    this.#initial = initial;
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      this.#editWatcher = new EditWatcher((advice) => warnOnce(this.#key, advice));
    }
  }

  /** The value, or the initial one while none is stored. It is tracked. */
  read(): T {
    this.#link.track();
    this.#refresh();
    this.#editWatcher?.watch(this.#shownValue);
    return this.#shownValue;
  }

  set(value: T): void {
    this.#write(() => value);
  }

  /** Stores what `change` makes of a copy of the value as it is stored now. */
  update(change: (current: T) => T): void {
    this.#write(() => {
      const next = change(this.#copyCurrent());
      this.#editWatcher?.checkReplacement(this.#shownValue, next);
      return next;
    });
  }

  remove(): void {
    this.#write(() => undefined);
  }

  onNotice(changed: ChangedKeys): void {
    if (!this.#opened) return;
    if (!isAboutOtherKeys(changed, this.#opened.prefix + this.#key)) this.#refresh();
  }

  get #shownValue(): T {
    return this.#row ? this.#row.value : this.#initial.shown;
  }

  get #row(): ValidRow<T> | undefined {
    return this.#stored.state === 'valid' ? this.#stored.row : undefined;
  }

  #copyCurrent(): T {
    const row = this.#row;
    return row ? withSymbolsOf(row.value, this.#decoder.copy(row)) : this.#initial.copy();
  }

  /** Reads storage, then stores the next value. No codec holds undefined, so that removes it. */
  #write(nextValue: () => T | undefined): void {
    const key = this.#key;
    const { storage } = this.#link;
    const prefix = this.#link.requirePrefix();
    const writtenKeys: string[] = [];
    try {
      this.#callStorage(() => this.#sync(prefix));
      const stored = this.#stored;
      if (stored.state === 'newer') throw stored.fault;

      const value = nextValue();
      const row = value === undefined ? undefined : this.#decoder.accept(value);
      this.#callStorage(() =>
        replaceUnreadable(
          { storage, prefix, key },
          {
            texts: stored.state === 'unreadable' ? [stored.text] : [],
            whenFull: row ? { action: 'refuse', remedy: 'remove()' } : { action: 'go-ahead' },
            write: () => (row ? this.#storeRow(prefix, row, value) : this.#removeKey(prefix)),
          },
        ),
      );
      writtenKeys.push(prefix + key);
    } finally {
      this.#link.finishWrite(writtenKeys);
    }
  }

  /** Turns what storage throws into a `StorageError`. What the application throws stays its own. */
  #callStorage(action: () => void): void {
    try {
      action();
    } catch (cause) {
      throw toStorageError(cause, this.#key);
    }
  }

  #refresh(): void {
    const prefix = this.#link.prefix();
    this.#link.tryRead(() => this.#sync(prefix));
  }

  #sync(prefix: string | null): void {
    const isOpening = prefix !== this.#opened?.prefix;
    if (isOpening) {
      this.#opened = { prefix };
      this.#show(NOTHING_STORED);
    }
    if (prefix === null) return;
    this.#readStorage(prefix);

    const row = this.#row;
    if (!row) return;
    try {
      if (isExpired(row)) {
        this.#hideExpired();
        this.#removeKey(prefix);
      } else if (isOpening && row.original) {
        this.#storeRow(prefix, row);
      }
    } catch (error) {
      // The value is right in memory and safe in storage. The next opening tries again.
      this.#link.report(error);
    }
  }

  #readStorage(prefix: string): void {
    try {
      const text = readKey(this.#link.storage, prefix + this.#key);
      if (text === this.#stored.text) return;
      const stored = readValue(text, this.#format);
      this.#showOutsideChange(stored);
      if ('fault' in stored) this.#link.report(stored.fault);
    } catch (error) {
      // A value expires even if storage cannot be read.
      if (this.#row && isExpired(this.#row)) this.#hideExpired();
      throw error;
    } finally {
      // An alarm can ring early.
      this.#setAlarm();
    }
  }

  /** @param given The value that the caller passed, whose symbol properties the shown one keeps. */
  #storeRow(prefix: string, row: ValidRow<T>, given?: T): void {
    const text = wrap(row, this.#decoder.textOf(row));
    this.#link.storage.setItem(prefix + this.#key, text);
    this.#show({ state: 'valid', text, row }, given);
  }

  #removeKey(prefix: string): void {
    this.#link.storage.removeItem(prefix + this.#key);
    this.#show(NOTHING_STORED);
  }

  #hideExpired(): void {
    this.#show({ state: 'empty', text: this.#stored.text });
  }

  #showOutsideChange(stored: StoredText<T>): void {
    const oldValue = this.#shownValue;
    this.#show(stored);
    const newValue = this.#shownValue;
    if (newValue === oldValue) return;
    this.#editWatcher?.checkReplacement(oldValue, newValue);
    // The initial value is the application's object, which is not ours to edit.
    if (this.#row) keepEqualParts(oldValue, newValue);
  }

  #show(stored: StoredText<T>, given?: T): void {
    const oldRow = this.#row;
    this.#stored = stored;
    const newRow = this.#row;
    if (oldRow && newRow && this.#showsTheSame(oldRow, newRow)) {
      newRow.value = oldRow.value;
    } else if (oldRow || newRow) {
      // The signal hands out a copy, so editing that in place cannot change what counts as stored.
      if (newRow) newRow.value = withSymbolsOf(given, this.#decoder.copy(newRow));
      this.#link.markChanged();
    }
    if (!newRow && this.#initial.discardEdits()) this.#link.markChanged();
    this.#setAlarm();
  }

  #showsTheSame(oldRow: ValidRow<T>, newRow: ValidRow<T>): boolean {
    if (!this.#decoder.isSame(oldRow, newRow)) return false;
    // The values are compared too, since the old one may have been edited in place.
    return this.#decoder.isSame({ raw: oldRow.value }, { raw: newRow.value });
  }

  #setAlarm(): void {
    // The link has one alarm, which is for its current key.
    if (this.#link.key !== this.#key) return;
    this.#link.refreshAt(this.#row?.expires ?? Infinity);
  }
}
