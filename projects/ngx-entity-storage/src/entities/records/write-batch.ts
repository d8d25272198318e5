import { KeyWrite, writeAll } from '../../storage/web-storage/write-all';

/** Makes all of the writes or none, in an order that needs no more room than the end result. */
export function writeBatch(storage: Storage, writes: readonly KeyWrite[]): void {
  const shrinking: KeyWrite[] = [];
  const growing: KeyWrite[] = [];
  for (const write of writes) {
    if (needsRoom(storage, write)) growing.push(write);
    else shrinking.push(write);
  }
  // Storage that is over its quota would not take back what had been removed. Growing one value
  // by a space first proves that the batch can be undone.
  const proof: KeyWrite[] = [];
  if (shrinking.length > 0 && growing.length > 0) {
    const { key } = shrinking[0];
    proof.push({ key, text: `${storage.getItem(key) ?? ''} ` });
  }
  writeAll(storage, [...proof, ...shrinking, ...growing]);
}

function needsRoom(storage: Storage, { key, text }: KeyWrite): boolean {
  if (text === null) return false;
  const oldText = storage.getItem(key);
  return !oldText || text.length > oldText.length;
}
