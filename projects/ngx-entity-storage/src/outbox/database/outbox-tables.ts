import { inject, InjectionToken } from '@angular/core';
import { LOCAL_STORAGE } from '../../storage/tokens';
import { isBrowsersOwn } from '../../storage/web-storage/availability';
import { Marker } from '../crash/crash-marker';
import { FileBytes } from './file-bytes';
import { OUTBOX_PLATFORM } from './outbox-platform';
import { Table } from './table';

/** The latest text of one key of the queue. */
export interface CrashRecord {
  /** The key in localStorage. */
  readonly key: string;
  /** Null if the key was removed. */
  readonly text: string | null;
  readonly at: number;
  /** The namespace's marker, as it stood in localStorage just after the write. */
  readonly marker?: Marker;
  /** True if localStorage had no room for the text. */
  readonly isUnstored?: boolean;
}

/** The files of one queued write. */
export interface FileRecord {
  /** The namespace's prefix, and the `files.key` of the entry. */
  readonly key: string;
  readonly namespace: string;
  readonly markerId: string | undefined;
  readonly storedAt: number;
  readonly blobs?: readonly Blob[];
  /** In place of `blobs`, where IndexedDB has refused those. */
  readonly bytes?: readonly FileBytes[];
}

export interface OutboxTables {
  /** Absent where the queue is not in the browser's own localStorage, which a crash can set back. */
  readonly writes?: Table<CrashRecord>;
  readonly files: Table<FileRecord>;
}

/** A large file takes a while to store. */
const FILE_DEADLINE = 9000;

export const OUTBOX_TABLES: InjectionToken<OutboxTables> = /* @__PURE__ */ new InjectionToken(
  'OUTBOX_TABLES',
  { factory: createTables },
);

function createTables(): OutboxTables {
  const platform = inject(OUTBOX_PLATFORM);
  // The ledger's database cannot get new tables, since an upgrade would shut out older tabs.
  const database = platform.openTables('ngx-entity-storage-outbox', ['writes', 'files']);
  const isOnDisk = isBrowsersOwn(inject(LOCAL_STORAGE), platform.window);
  const writes = isOnDisk ? database.table<CrashRecord>('writes') : undefined;
  return { writes, files: database.table('files', FILE_DEADLINE) };
}
