/** Passes events on to a window, or keeps them in order while it is held. */
export class EventGate {
  readonly #target: EventTarget | null;
  readonly #holds = new Set<object>();
  readonly #waiting: Event[] = [];

  constructor(target: EventTarget | null) {
    this.#target = target;
  }

  dispatchEvent(event: Event): boolean {
    this.#waiting.push(event);
    this.#flush();
    return true;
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
      const event = this.#waiting.shift();
      if (!event) return;
      this.#target?.dispatchEvent(event);
    }
  }
}
