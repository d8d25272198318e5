import { Alarm, injectAlarm } from '../../storage/timing/alarm';

const FIRST_DELAY = 1000;
const LONGEST_DELAY = 30_000;

/** Tries something again, after a delay that doubles with each failure. */
export class Retries {
  readonly #alarm: Alarm;
  #delay = FIRST_DELAY;

  constructor(retry: () => void) {
    this.#alarm = injectAlarm(retry);
  }

  /** Whether nothing has failed since the last `reset()`. */
  get isFirstFailure(): boolean {
    return this.#delay === FIRST_DELAY;
  }

  schedule(): void {
    this.#alarm(Date.now() + this.#delay);
    this.#delay = Math.min(2 * this.#delay, LONGEST_DELAY);
  }

  reset(): void {
    this.#alarm(Infinity);
    this.#delay = FIRST_DELAY;
  }
}
