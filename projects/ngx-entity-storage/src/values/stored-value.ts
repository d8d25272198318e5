import { Decoder } from '../decoding/decoder';
import { DecodingOptions } from '../decoding/decoding-options';
import { wrap } from '../decoding/envelope';
import { isExpired, Row } from '../decoding/row';
import { replaceUnreadable } from '../decoding/set-aside';
import { toStorageError } from '../storage/storage-error';
import { PlaceOptions, StorageLink } from '../storage/storage-link';
import { isAboutOtherKeys } from '../storage/storage-notice';
import { writeKey } from '../storage/write-all';
import { copyInitial, withSymbolsOf } from './copy-value';
import { readValue, StoredText } from './value-format';

/** One value that follows the namespace, other writers and the clock. It opens on first use. */
export class StoredValue<T> {
  readonly #link: StorageLink;
  readonly #decoder: Decoder<T>;
  readonly #bareText: boolean;
  #prefix?: string | null;
  #stored: StoredText<T> = { text: null };

  /** @param bareText Whether text that is not JSON may be taken for a string. */
  constructor(key: string, options: PlaceOptions & DecodingOptions<T, never>, bareText: boolean) {
    this.#link = new StorageLink(key, options, (_, changed) => {
      if (this.#prefix === undefined) return;
      const concerned = !isAboutOtherKeys(changed, this.#prefix + key);
      if (concerned) this.#refresh();
    });
    this.#decoder = new Decoder(key, options);
    this.#bareText = bareText;
  }

  /** The value, or `initial` while none is stored. It is tracked. */
  read(initial: T): T {
    this.#link.track();
    this.#refresh();
    const { row } = this.#stored;
    return row ? (row.value as T) : initial;
  }

  /** Stores what `next` makes of a copy of the stored value. Undefined removes it. */
  write(initial: T, next: (current: () => T) => T | undefined): void {
    const { key, storage } = this.#link;
    const prefix = this.#link.requirePrefix();
    let keys: string[] | undefined;
    try {
      this.#guard(() => this.#sync(prefix));
      const { row: old, text, fault, newer } = this.#stored;
      if (newer) throw fault;
      const value = next(() =>
        old
          ? withSymbolsOf(old.value, this.#decoder.copy(old))
          : withSymbolsOf(initial, copyInitial(initial)),
      );
      const row = value === undefined ? undefined : this.#decoder.accept(value);
      this.#guard(() =>
        replaceUnreadable(
          { storage, prefix, key },
          fault && text !== null ? [text] : [],
          row ? 'remove()' : null,
          () => this.#store(prefix, row, value),
        ),
      );
      keys = [prefix + key];
    } finally {
      this.#link.finishWrite(keys ?? []);
    }
  }

  #guard(action: () => void): void {
    try {
      action();
    } catch (cause) {
      throw toStorageError(cause, this.#link.key);
    }
  }

  #refresh(): void {
    const prefix = this.#link.prefix();
    this.#link.tryRead(() => this.#sync(prefix));
  }

  #sync(prefix: string | null): void {
    const { key, storage } = this.#link;
    const opening = prefix !== this.#prefix;
    this.#prefix = prefix;
    if (opening) this.#show({ text: null });
    if (prefix === null) return;
    try {
      this.#readText(storage.getItem(prefix + key));
    } catch (error) {
      // A value expires even if storage cannot be read.
      if (this.#stored.row && isExpired(this.#stored.row)) this.#show({ text: this.#stored.text });
      throw error;
    } finally {
      // An alarm can ring early.
      this.#setAlarm();
    }
    const { row, text } = this.#stored;
    try {
      if (row && isExpired(row)) {
        this.#show({ text });
        this.#store(prefix);
      } else if (opening && row?.original) {
        this.#store(prefix, row);
      }
    } catch (error) {
      // The value is right in memory and safe in storage. The next opening tries again.
      this.#link.report(error);
    }
  }

  #readText(text: string | null): void {
    if (text === this.#stored.text) return;
    this.#show(readValue(text, this.#decoder, this.#bareText));
    if (this.#stored.fault) this.#link.report(this.#stored.fault);
  }

  #store(prefix: string, row?: Row<T>, given?: T): void {
    const text = row ? wrap(row, this.#decoder.textOf(row)) : null;
    writeKey(this.#link.storage, { key: prefix + this.#link.key, text });
    this.#show({ text, row }, given);
  }

  #show(stored: StoredText<T>, given?: T): void {
    const [old, { row }] = [this.#stored.row, stored];
    // The values are compared too, since the old one may have been edited in place.
    const shown = ({ value, version }: Row<T>): Row<T> => ({ raw: value, version });
    const same =
      old && row && this.#decoder.isSame(old, row) && this.#decoder.isSame(shown(old), shown(row));
    // The signal hands out a copy, so editing that in place cannot change what counts as stored.
    if (row) row.value = same ? old.value : withSymbolsOf(given, this.#decoder.copy(row));
    if (!same && (old || row)) this.#link.markChanged();
    this.#stored = stored;
    this.#setAlarm();
  }

  #setAlarm(): void {
    this.#link.refreshAt(this.#stored.row?.expires ?? Infinity);
  }
}
