import { injectAlarm } from '../../storage/timing/alarm';
import { AllowedSilence } from './held-lock';
import { SenderChannel } from './sender-channel';

const PING_INTERVAL = 1000;
/** Time alone proves no silence, since this tab may have slept too. */
const MIN_UNANSWERED_PINGS = 7;

/** One wait for the lock. */
interface Watch {
  readonly channel: SenderChannel;
  readonly takeOver: () => Promise<void>;
  /** The browser's id for the tab that holds the lock. */
  holder?: string;
  unansweredPings: number;
  silentSince: number;
}

/** Asks the holder of a Web Lock for signs of life, while this tab waits for it. */
export class HolderWatch {
  readonly #name: string;
  readonly #answeringName: string;
  readonly #locks: LockManager;
  readonly #allowedSilence: AllowedSilence;
  readonly #alarm = injectAlarm(() => void this.#ping());
  #watch?: Watch;

  constructor(name: string, locks: LockManager, allowedSilence: AllowedSilence) {
    this.#name = name;
    this.#answeringName = `${name} answering`;
    this.#locks = locks;
    this.#allowedSilence = allowedSilence;
  }

  /**
   * Runs work under a shared lock that tells the other tabs: this one answers pings, and would
   * notice a takeover. An older release does neither, so its lock is never taken.
   */
  async whileAnswering(work: () => Promise<void>): Promise<void> {
    await this.#locks.request(this.#answeringName, { mode: 'shared' }, work);
  }

  start(channel: SenderChannel, takeOver: () => Promise<void>): void {
    this.#watch = { channel, takeOver, unansweredPings: 0, silentSince: Date.now() };
    this.#alarm(Date.now() + PING_INTERVAL);
  }

  stop(): void {
    this.#watch = undefined;
    this.#alarm(Infinity);
  }

  onAnswer(): void {
    if (!this.#watch) return;
    this.#watch.unansweredPings = 0;
    this.#watch.silentSince = Date.now();
  }

  async #ping(): Promise<void> {
    const watch = this.#watch;
    const holder = await this.#answeringHolder();
    if (!watch || watch !== this.#watch) return;

    if (!holder || holder !== watch.holder) this.onAnswer();
    watch.holder = holder;
    if (this.#isSilentTooLong(watch)) await this.#takeOver(watch);
    if (watch !== this.#watch) return;

    watch.unansweredPings++;
    watch.channel.post('ping');
    this.#alarm(Date.now() + PING_INTERVAL);
  }

  #isSilentTooLong({ unansweredPings, silentSince }: Watch): boolean {
    if (unansweredPings < MIN_UNANSWERED_PINGS) return false;
    // The clock may have been set back.
    return Math.abs(Date.now() - silentSince) >= this.#allowedSilence();
  }

  /** Only one of the waiting tabs may take over, or a second would take the lock from the first. */
  async #takeOver(watch: Watch): Promise<void> {
    await this.#locks.request(`${this.#name} takeover`, { ifAvailable: true }, async (lock) => {
      const holder = lock && (await this.#answeringHolder());
      if (holder === watch.holder && watch === this.#watch) await watch.takeOver();
    });
  }

  async #answeringHolder(): Promise<string | undefined> {
    const { held = [] } = await this.#locks.query();
    const holder = held.find(({ name }) => name === this.#name)?.clientId;
    const answering = held.filter(({ name }) => name === this.#answeringName);
    return answering.some(({ clientId }) => clientId === holder) ? holder : undefined;
  }
}
