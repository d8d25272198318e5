import { injectAlarm } from '../../storage/timing/alarm';
import { SenderChannel } from './sender-channel';

const PING_INTERVAL = 1000;
/** With one ping a second, a frozen tab holds up the queue for less than ten. */
const MAX_UNANSWERED_PINGS = 7;

/** One wait for the lock. */
interface Watch {
  readonly channel: SenderChannel;
  readonly takeOver: () => Promise<void>;
  /** The browser's id for the tab that holds the lock. */
  holder?: string;
  unansweredPings: number;
}

/** Asks the holder of a Web Lock for signs of life, while this tab waits for it. */
export class HolderWatch {
  readonly #name: string;
  readonly #answeringName: string;
  readonly #locks: LockManager;
  readonly #alarm = injectAlarm(() => void this.#ping());
  #watch?: Watch;

  constructor(name: string, locks: LockManager) {
    this.#name = name;
    this.#answeringName = `${name} answering`;
    this.#locks = locks;
  }

  /**
   * Runs work under a shared lock that tells the other tabs: this one answers pings, and would
   * notice a takeover. An older release does neither, so its lock is never taken.
   */
  async whileAnswering(work: () => Promise<void>): Promise<void> {
    await this.#locks.request(this.#answeringName, { mode: 'shared' }, work);
  }

  start(channel: SenderChannel, takeOver: () => Promise<void>): void {
    this.#watch = { channel, takeOver, unansweredPings: 0 };
    this.#alarm(Date.now() + PING_INTERVAL);
  }

  stop(): void {
    this.#watch = undefined;
    this.#alarm(Infinity);
  }

  onAnswer(): void {
    if (this.#watch) this.#watch.unansweredPings = 0;
  }

  async #ping(): Promise<void> {
    const watch = this.#watch;
    const holder = await this.#answeringHolder();
    if (!watch || watch !== this.#watch) return;

    if (!holder || holder !== watch.holder) watch.unansweredPings = 0;
    watch.holder = holder;
    if (watch.unansweredPings >= MAX_UNANSWERED_PINGS) await this.#takeOver(watch);
    if (watch !== this.#watch) return;

    watch.unansweredPings++;
    watch.channel.post('ping');
    this.#alarm(Date.now() + PING_INTERVAL);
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
