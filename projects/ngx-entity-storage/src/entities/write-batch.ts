import { Write, writeAll } from './pairs';

/** Makes all of the writes or none, in an order that needs no more room than the end result. */
export function writeBatch(storage: Storage, writes: readonly Write[]): void {
  if (writes.length < 2) return writeAll(storage, writes);
  const shrinking: Write[] = [];
  const growing: Write[] = [];
  for (const write of writes) {
    const [key, text] = write;
    const shrinks = text === null || text.length <= (storage.getItem(key)?.length ?? -1);
    (shrinks ? shrinking : growing).push(write);
  }
  // Storage that is over its quota would not take back what had been removed. Growing one value
  // by a space first proves that the batch can be undone.
  const key = growing.length ? shrinking[0]?.[0] : undefined;
  const proof: Write[] = key ? [[key, `${storage.getItem(key) ?? ''} `]] : [];
  writeAll(storage, [...proof, ...shrinking, ...growing]);
}
