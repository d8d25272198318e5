import { DestroyRef, inject } from '@angular/core';
import { injectAlarm } from '../../storage/timing/alarm';
import { LOCAL_STORAGE } from '../../storage/tokens';
import { LEFT_LEASE_KEY } from '../../storage/web-storage/keys';
import { LEDGER, LedgerRecord } from '../database/ledger';
import { randomDigits } from '../ids/random';
import { AllowedSilence, LockRequest } from './held-lock';

const RENEWAL_INTERVAL = 1000;
const POLL_INTERVAL = 200;

/** A lock that is a record in the ledger, which its holder keeps renewing. */
export class Lease {
  readonly #key: string;
  readonly #allowedSilence: AllowedSilence;
  readonly #ledger = inject(LEDGER);
  readonly #storage = inject(LOCAL_STORAGE);
  readonly #destroyed = new AbortController();
  readonly #pollAlarm = injectAlarm(() => this.#endPause?.());
  readonly #renewalAlarm = injectAlarm(() => this.#renew());
  /** New for each run, so that the note that one has left says nothing of the next. */
  #holder = '';
  #endPause?: () => void;
  #isRenewing = false;

  constructor(key: string, allowedSilence: AllowedSilence) {
    this.#key = key;
    this.#allowedSilence = allowedSilence;
    inject(DestroyRef).onDestroy(() => {
      this.#destroyed.abort();
      this.#endPause?.();
    });
  }

  async run(request: LockRequest): Promise<void> {
    const { work, channel, resting } = request;
    this.#holder = randomDigits(16);
    if (!(await this.#waitForTurn(request))) return;
    this.#isRenewing = true;
    this.#renewalAlarm(Date.now() + RENEWAL_INTERVAL);
    // The holder's timers may be throttled, so a waiting tab reminds it to renew.
    channel.messages.subscribe(() => this.#renew());
    resting.addEventListener('abort', () => this.#leave());
    try {
      await work({ isHeld: () => this.#claim(), lost: this.#destroyed.signal });
    } finally {
      await this.#release();
    }
  }

  /** False if the application is destroyed first, or the page comes to rest. */
  async #waitForTurn({ channel, resting }: LockRequest): Promise<boolean> {
    while (!resting.aborted) {
      if (await this.#claim()) return true;
      if (this.#destroyed.signal.aborted) break;
      channel.post('ping');
      this.#pollAlarm(Date.now() + POLL_INTERVAL);
      await new Promise<void>((resolve) => (this.#endPause = resolve));
    }
    return false;
  }

  async #claim(): Promise<boolean> {
    const key = this.#key;
    const holder = this.#holder;
    let previous: string | undefined;
    const lease = await this.#ledger.update(key, (old) => {
      previous = old?.holder;
      return this.#isFree(old) ? { key, at: Date.now(), holder } : undefined;
    });
    if (lease?.holder !== holder) return false;
    if (previous && previous !== holder) this.#removeNoteOf(previous);
    return true;
  }

  #isFree(lease: LedgerRecord | undefined): boolean {
    if (!lease?.holder || lease.holder === this.#holder) return true;
    return this.#hasLeft(lease.holder) || Math.abs(Date.now() - lease.at) > this.#allowedSilence();
  }

  #renew(): void {
    if (!this.#isRenewing) return;
    void this.#claim();
    this.#renewalAlarm(Date.now() + RENEWAL_INTERVAL);
  }

  /** A page that is about to stop has no time for a transaction, so it leaves a note. */
  #leave(): void {
    if (!this.#isRenewing) return;
    this.#isRenewing = false;
    try {
      this.#storage.setItem(LEFT_LEASE_KEY, this.#holder);
    } catch {
      // Without the note, the lease runs out.
    }
  }

  #hasLeft(holder: string): boolean {
    try {
      return this.#storage.getItem(LEFT_LEASE_KEY) === holder;
    } catch {
      // The journal reports storage that cannot be read.
      return false;
    }
  }

  #removeNoteOf(holder: string): void {
    if (this.#hasLeft(holder)) this.#storage.removeItem(LEFT_LEASE_KEY);
  }

  async #release(): Promise<void> {
    const key = this.#key;
    const holder = this.#holder;
    const hasRested = !this.#isRenewing;
    this.#isRenewing = false;
    this.#renewalAlarm(Infinity);
    await this.#ledger.update(key, (old) => (old?.holder === holder ? { key, at: 0 } : undefined));
    if (hasRested) this.#removeNoteOf(holder);
  }
}
