import type { FakeStorageChange } from './storage-event';

type Listener = (change: FakeStorageChange, writer: Storage) => void;

interface Delivery {
  readonly listener: Listener;
  readonly change: FakeStorageChange;
  readonly writer: Storage;
}

/** Tells every listener of every change in the order of the writes, also if a listener writes. */
export class ChangeFeed {
  readonly #listeners = new Set<Listener>();
  readonly #deliveries: Delivery[] = [];

  listen(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  announce(change: FakeStorageChange, writer: Storage): void {
    const delivering = this.#deliveries.length > 0;
    for (const listener of this.#listeners) {
      this.#deliveries.push({ listener, change, writer });
    }
    if (!delivering) this.#deliver();
  }

  #deliver(): void {
    const errors: unknown[] = [];
    // The loop also reaches the deliveries that are added while it runs.
    for (const { listener, change, writer } of this.#deliveries) {
      try {
        if (this.#listeners.has(listener)) listener(change, writer);
      } catch (error) {
        // Thrown below, so that a failed assertion in a listener costs no tab its event.
        errors.push(error);
      }
    }
    this.#deliveries.length = 0;
    if (errors.length) throw errors[0];
  }
}
