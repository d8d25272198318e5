import { DestroyRef, inject } from '@angular/core';
import { injectAlarm } from '../../storage/timing/alarm';
import { LEDGER } from '../database/ledger';
import { randomDigits } from '../ids/random';
import { LockedWork } from './held-lock';
import { openSenderChannel, SenderChannel } from './sender-channel';

/** A lease that has not been renewed for this long belongs to a tab that is gone or frozen. */
const LIFETIME = 5000;
const RENEWAL_INTERVAL = 1000;
const POLL_INTERVAL = 200;

/** A lock that is a record in the ledger, which its holder keeps renewing. */
export class Lease {
  readonly #key: string;
  readonly #window: Window | null;
  readonly #holder = randomDigits(16);
  readonly #ledger = inject(LEDGER);
  readonly #destroyRef = inject(DestroyRef);
  readonly #destroyed = new AbortController();
  readonly #pollAlarm = injectAlarm(() => this.#endPause?.());
  readonly #renewalAlarm = injectAlarm(() => this.#renew());
  #endPause?: () => void;
  #isHolding = false;

  constructor(key: string, window: Window | null) {
    this.#key = key;
    this.#window = window;
    this.#destroyRef.onDestroy(() => {
      this.#destroyed.abort();
      this.#endPause?.();
    });
  }

  async run(work: LockedWork): Promise<void> {
    // The holder's timers may be throttled, so a waiting tab reminds it to renew.
    const channel = openSenderChannel(this.#window, this.#key, () => this.#renew());
    try {
      if (!(await this.#waitForTurn(channel))) return;
      this.#isHolding = true;
      this.#renewalAlarm(Date.now() + RENEWAL_INTERVAL);
      await work({ isHeld: () => this.#claim(), lost: this.#destroyed.signal });
    } finally {
      channel.close();
      await this.#release();
    }
  }

  /** False if the application is destroyed first. */
  async #waitForTurn(channel: SenderChannel): Promise<boolean> {
    while (!(await this.#claim())) {
      if (this.#destroyRef.destroyed) return false;
      channel.post('ping');
      this.#pollAlarm(Date.now() + POLL_INTERVAL);
      await new Promise<void>((resolve) => (this.#endPause = resolve));
    }
    return true;
  }

  async #claim(): Promise<boolean> {
    const key = this.#key;
    const holder = this.#holder;
    const lease = await this.#ledger.update(key, (old) => {
      const isOthers = !!old?.holder && old.holder !== holder;
      const isFree = !isOthers || Math.abs(Date.now() - old.at) > LIFETIME;
      return isFree ? { key, at: Date.now(), holder } : undefined;
    });
    return lease?.holder === holder;
  }

  #renew(): void {
    if (!this.#isHolding) return;
    void this.#claim();
    this.#renewalAlarm(Date.now() + RENEWAL_INTERVAL);
  }

  async #release(): Promise<void> {
    if (!this.#isHolding) return;
    this.#isHolding = false;
    this.#renewalAlarm(Infinity);
    const key = this.#key;
    await this.#ledger.update(key, (old) => {
      return old?.holder === this.#holder ? { key, at: 0 } : undefined;
    });
  }
}
