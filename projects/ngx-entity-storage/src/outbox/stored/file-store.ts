import { inject } from '@angular/core';
import { isQuotaExceededError } from '../../storage/storage-error';
import { listKeys, OUTBOX_PREFIX } from '../../storage/web-storage/keys';
import { LOCAL_STORAGE } from '../../storage/tokens';
import { readKey } from '../../storage/web-storage/write-all';
import { fromBytes, toBytes } from '../database/file-bytes';
import { OUTBOX_PLATFORM } from '../database/outbox-platform';
import { FileRecord, OUTBOX_TABLES } from '../database/outbox-tables';
import { readRecord } from '../database/table';
import { CrashMarker } from '../crash/crash-marker';

/** A file is stored before its write is, so a young one may belong to a call that is under way. */
const GRACE = 3_600_000;

/** The files of one namespace's queued writes. */
export class FileStore {
  readonly #table = inject(OUTBOX_TABLES).files;
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #platform = inject(OUTBOX_PLATFORM);
  readonly #namespace: string;
  readonly #marker: CrashMarker;

  constructor(namespace: string) {
    this.#namespace = namespace;
    this.#marker = new CrashMarker(this.#storage, namespace);
  }

  /** A copy that no longer depends on the disk. It rejects if the bytes cannot be read. */
  copyOf(blob: Blob): Promise<Blob> {
    return this.#platform.copyFile(blob);
  }

  /** Says in which form the files were stored. Release 0.2.0 cannot read `'bytes'`. */
  async put(key: string, blobs: readonly Blob[]): Promise<'blobs' | 'bytes'> {
    const namespace = this.#namespace;
    const markerId = this.#marker.read()?.id;
    const record = { key: namespace + key, namespace, markerId, storedAt: Date.now() };
    try {
      await this.#table.putAll([{ ...record, blobs }]);
      return 'blobs';
    } catch (error) {
      if (isQuotaExceededError(error)) throw error;
      // Safari's private mode refuses a `Blob`. Any other fault shows again in this second try.
      const bytes = await Promise.all(blobs.map(toBytes));
      await this.#table.putAll([{ ...record, bytes }]);
      return 'bytes';
    }
  }

  /** Undefined if they are gone. It rejects if IndexedDB cannot say. */
  async get(key: string): Promise<readonly Blob[] | undefined> {
    const record = await readRecord(this.#table, this.#namespace + key);
    return record?.blobs ?? record?.bytes?.map(fromBytes);
  }

  delete(key: string): void {
    // What stays is removed by a later sweep.
    this.#table.delete(this.#namespace + key).catch(() => undefined);
  }

  /** Removes the files that no write refers to. Young ones stay, unless storage was wiped since. */
  sweep(): void {
    this.#removeUnused(({ namespace, markerId, storedAt }) => {
      const isWiped = markerId !== new CrashMarker(this.#storage, namespace).read()?.id;
      // Another namespace's writes may be missing only because a crash is not yet made good.
      const isOld = namespace === this.#namespace && storedAt < Date.now() - GRACE;
      return isWiped || isOld;
    });
  }

  /** The same after `clearNamespace`, which spares no file of its own for being young. */
  sweepCleared(): void {
    const clearedAt = Date.now();
    this.#removeUnused(({ namespace, storedAt }) => {
      return namespace === this.#namespace && storedAt <= clearedAt;
    });
  }

  #removeUnused(mayGo: (record: FileRecord) => boolean): void {
    const isStale = (record: FileRecord): boolean => mayGo(record) && !this.#isUsed(record);
    this.#table.prune(isStale).catch(() => undefined);
  }

  /** It looks at the stored text, since a write of a newer format may have files too. */
  #isUsed({ key, namespace }: FileRecord): boolean {
    const fileKey = key.slice(namespace.length);
    const entryKeys = listKeys(this.#storage, namespace + OUTBOX_PREFIX);
    return entryKeys.some((entryKey) => readKey(this.#storage, entryKey)?.includes(fileKey));
  }
}
