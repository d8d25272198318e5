/** Passes events on to a window, or keeps them in order while it is held. */
export class EventGate {
  readonly #target: EventTarget | null;
  readonly #holds = new Set<object>();
  readonly #waiting: (() => void)[] = [];

  constructor(target: EventTarget | null) {
    this.#target = target;
  }

  dispatchEvent(event: Event): boolean {
    this.deliver(() => this.#target?.dispatchEvent(event));
    return true;
  }

  /** Delivers any other message from another tab, in order with the events. */
  deliver(delivery: () => void): void {
    this.#waiting.push(delivery);
    this.#flush();
  }

  hold(): () => void {
    const hold = {};
    this.#holds.add(hold);
    return () => {
      this.#holds.delete(hold);
      this.#flush();
    };
  }

  #flush(): void {
    // A listener may hold the gate, so that is asked before each event.
    while (this.#holds.size === 0) {
      const delivery = this.#waiting.shift();
      if (!delivery) return;
      delivery();
    }
  }
}
