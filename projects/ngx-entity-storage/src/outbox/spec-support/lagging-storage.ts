import { createMemoryStorage } from '../../storage/web-storage/memory-storage';

interface Mutation {
  readonly writer: StorageView;
  readonly key: string;
  readonly newValue: string | null;
}

/** localStorage as Chromium has it: each tab reads its own copy, which catches up later. */
export class LaggingStorage {
  items = new Map<string, string>();
  readonly log: Mutation[] = [];
  full = false;
  #disk = new Map<string, string>();

  writeToDisk() {
    this.#disk = new Map(this.items);
  }

  revertToDisk() {
    this.items = new Map(this.#disk);
  }
}

export class StorageView {
  readonly storage: Storage;
  /** A tab that has died writes nothing more. */
  dead = false;
  readonly #copy: Map<string, string>;
  readonly #unconfirmed: string[] = [];
  #cursor: number;

  constructor(
    private readonly shared: LaggingStorage,
    private readonly window: EventTarget,
  ) {
    const copy = (this.#copy = new Map(shared.items));
    this.#cursor = shared.log.length;
    this.storage = createMemoryStorage({
      get size() {
        return copy.size;
      },
      get: (key) => copy.get(key),
      keys: () => copy.keys(),
      set: (key, value) => this.#write(key, value),
      delete: (key) => this.#write(key, null),
      clear: () => fail('The library must never call clear().'),
    });
  }

  /** Takes in up to `count` mutations, and only then dispatches their events. */
  catchUp(count = Infinity) {
    const batch = this.shared.log.slice(this.#cursor, this.#cursor + count);
    this.#cursor += batch.length;
    for (const { writer, key, newValue } of batch) {
      if (writer === this) this.#unconfirmed.shift();
      else if (!this.#unconfirmed.includes(key)) put(this.#copy, key, newValue);
    }
    for (const { writer, key, newValue } of batch) {
      const event = Object.assign(new Event('storage'), {
        key,
        newValue,
        storageArea: this.storage,
      });
      if (writer !== this) this.window.dispatchEvent(event);
    }
    return batch.length;
  }

  #write(key: string, newValue: string | null) {
    const oldValue = this.#copy.get(key) ?? null;
    if (this.dead || newValue === oldValue) return;
    if (this.shared.full && newValue !== null && newValue.length > (oldValue?.length ?? -1)) {
      throw new DOMException('full', 'QuotaExceededError');
    }
    put(this.#copy, key, newValue);
    put(this.shared.items, key, newValue);
    this.#unconfirmed.push(key);
    this.shared.log.push({ writer: this, key, newValue });
  }
}

function put(items: Map<string, string>, key: string, value: string | null) {
  if (value === null) items.delete(key);
  else items.set(key, value);
}
