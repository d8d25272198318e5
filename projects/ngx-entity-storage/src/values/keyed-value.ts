import { computed, untracked } from '@angular/core';
import { Decoder } from '../decoding/decoder';
import { DecodingOptions } from '../decoding/decoding-options';
import { injectWarnOnce } from '../storage/dev-warnings';
import { PlaceOptions, StorageLink } from '../storage/storage-link';
import { InitialValue } from './objects/initial-value';
import { StoredValue } from './stored-value';

/** Stands for a key whose function has not been called. Nothing is stored under it. */
const UNKNOWN_KEY = 'storedSignal';

/** Gives the current key's `StoredValue`, and is tracked. A key's function waits for the first call. */
export function injectKeyedValue<T>(
  key: string | (() => string),
  given: T,
  options: PlaceOptions & DecodingOptions<T, never>,
): () => StoredValue<T> {
  const warnOnce = injectWarnOnce();
  const initial = new InitialValue(given);
  const allowsBareText = typeof given === 'string' || !!options.schema;
  let latest: StoredValue<T> | undefined;
  const firstKey = typeof key === 'function' ? UNKNOWN_KEY : key;
  const link = new StorageLink(firstKey, options, (_, changed) => latest?.onNotice(changed));

  const open = (newKey: string): StoredValue<T> => {
    link.moveTo(newKey);
    const decoder = new Decoder(newKey, options, warnOnce);
    latest = new StoredValue({ link, format: { decoder, allowsBareText }, initial, warnOnce });
    return latest;
  };

  if (typeof key !== 'function') {
    const stored = open(key);
    return () => stored;
  }
  const currentKey = computed(key);
  return computed(() => {
    const newKey = currentKey();
    return untracked(() => open(newKey));
  });
}
