import { timeOpening, timeReads, timeReplacing, timeWrites } from './operations.js';
import { widget, widgets } from './widget.js';

/** What the driver can ask of one contender in one tab. */
export class Tab {
  #open;
  #store;
  #seeded;
  #heardAt;
  #heard = [];

  /** @param contender Opens a collection, given a subscriber to its changes. */
  constructor(contender) {
    // This listener is the page's first, so it runs before the contender's.
    addEventListener('storage', () => (this.#heardAt = performance.now()), { capture: true });
    this.#open = () =>
      contender(() => {
        if (this.#heardAt) this.#heard.push((performance.now() - this.#heardAt) * 1000);
        this.#heardAt = undefined;
      });
  }

  /** Stores the entities in the contender's own way. False if storage has no room for them. */
  async seed(size) {
    localStorage.clear();
    const store = await this.#open();
    try {
      for (let at = 0; at < size; at += 500)
        await store.addMany(widgets(at, Math.min(500, size - at)));
    } catch (error) {
      if (error.name === 'QuotaExceededError') return false;
      throw error;
    }
    await store.close();
    this.#seeded = new Map(Object.entries(localStorage));
    return true;
  }

  /** Puts storage back as it was seeded, so that no tombstone slows the next round. */
  restore() {
    for (const key of Object.keys(localStorage))
      if (!this.#seeded.has(key)) localStorage.removeItem(key);
    this.#seeded.forEach((text, key) => localStorage.setItem(key, text));
  }

  /** Times what needs no second tab, and leaves the collection open. */
  async timeAlone(size) {
    const open = await timeOpening(this.#open, size, 'getAll');
    await this.open();
    const reads = await timeReads(this.#store, size);
    const writes = await timeWrites(this.#store, size);
    const replace = await timeReplacing(this.#store, size);
    return { open, ...reads, ...writes, replace };
  }

  /** The one opening of a page whose code has never run. The browser has loaded its storage. */
  timeFirstOpening(size) {
    localStorage.getItem('');
    return timeOpening(this.#open, size, 'getAll', 0);
  }

  async open() {
    this.#heard = [];
    this.#heardAt = undefined;
    this.#store = await this.#open();
  }

  async close() {
    await this.#store.close();
    this.#store = undefined;
  }

  /** Adds entities from a given time on, with random pauses that average `pause` milliseconds. */
  async add({ from, count = 1, pause = 0, startAt = 0 }) {
    const sleep = (delay) => new Promise((resolve) => setTimeout(resolve, delay));
    await sleep(Math.max(0, startAt - Date.now()));
    for (let at = from; at < from + count; at++) {
      await this.#store.add(widget(at));
      if (pause) await sleep(Math.random() * 2 * pause);
    }
  }

  /** For each change by another tab, microseconds from its `storage` event to the subscriber. */
  heard() {
    return this.#heard;
  }

  async count() {
    return (await this.#store.getAll()).length;
  }

  /** Brings the collection to the most that it holds: shared with a page, and written to. */
  async use(size) {
    this.#seeded = undefined;
    await this.open();
    await this.#store.add(widget(size));
    await (this.#store.entities ?? this.#store.getAll)();
  }

  holdParsed(size) {
    this.#store = JSON.parse(JSON.stringify(widgets(0, size)));
  }
}
