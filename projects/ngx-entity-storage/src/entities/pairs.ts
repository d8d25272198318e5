import { writeAll as writeKeys } from '../storage/write-all';

export type Write = readonly [key: string, text: string | null];

export function writeAll(storage: Storage, writes: readonly Write[]): void {
  writeKeys(
    storage,
    writes.map(([key, text]) => ({ key, text })),
  );
}
