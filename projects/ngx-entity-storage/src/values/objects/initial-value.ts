import { copyValue, withSymbolsOf } from './copy-value';
import { isEqual } from './is-equal';

/**
 * What a signal shows while nothing is stored. That is the application's own object, which a
 * `<select>` may know by identity, until the object is found to have been edited in place.
 */
export class InitialValue<T> {
  #shown: T;
  /** Taken at the first use, since the application may still be filling its object before that. */
  #original?: { readonly value: T };

  constructor(given: T) {
    this.#shown = given;
  }

  get shown(): T {
    return this.#shown;
  }

  /** A copy as it was given, for a caller to keep and edit. */
  copy(): T {
    return withSymbolsOf(this.#shown, copyValue(this.#originalValue()));
  }

  /** Makes `shown` as it was given, and says whether that changed it. */
  discardEdits(): boolean {
    if (isEqual(this.#originalValue(), this.#shown)) return false;
    this.#shown = this.copy();
    return true;
  }

  #originalValue(): T {
    this.#original ??= { value: copyValue(this.#shown) };
    return this.#original.value;
  }
}
