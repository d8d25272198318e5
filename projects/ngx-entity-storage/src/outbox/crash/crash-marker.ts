import { CRASH_MARKER_KEY } from '../../storage/web-storage/keys';
import { readKey, writeKey } from '../../storage/web-storage/write-all';
import { randomDigits } from '../ids/random';

/** A crash sets the time back, with the rest of localStorage. A wipe takes the id away. */
export interface Marker {
  readonly id: string;
  readonly time: number;
  /** Tells apart the markers of one millisecond, which may be different tabs'. */
  readonly stamp: string;
}

/** Whether what was written just before `marker` may be missing from a storage that has `stored`. */
export function mayBeAhead(marker: Marker, stored: Marker): boolean {
  return marker.time === stored.time ? marker.stamp !== stored.stamp : marker.time > stored.time;
}

/** A namespace's key in localStorage that tells a crash from a wipe. No method throws. */
export class CrashMarker {
  readonly #storage: Storage;
  readonly #key: string;

  constructor(storage: Storage, namespace: string) {
    this.#storage = storage;
    this.#key = namespace + CRASH_MARKER_KEY;
  }

  read(): Marker | undefined {
    try {
      const [id, time, stamp = ''] = readKey(this.#storage, this.#key)?.split(':') ?? [];
      return id ? { id, time: Number(time) || 0, stamp } : undefined;
    } catch {
      // The journal reports storage that cannot be read.
      return undefined;
    }
  }

  /** Moves the marker's time on, or makes a marker. Undefined if there is no room for one. */
  advance(): Marker | undefined {
    const old = this.read();
    const time = Math.max(Date.now(), old?.time ?? 0);
    const marker = { id: old?.id ?? randomDigits(12), time, stamp: randomDigits(6) };
    return this.#write(`${marker.id}:${marker.time}:${marker.stamp}`) ? marker : undefined;
  }

  remove(): void {
    this.#write(null);
  }

  #write(text: string | null): boolean {
    try {
      writeKey(this.#storage, { key: this.#key, text });
      return true;
    } catch {
      // Without a marker the queue works all the same, but does not survive a crash.
      return false;
    }
  }
}
