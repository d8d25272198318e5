import { SenderChannel } from './sender-channel';

/** The right to send, which can be lost while the work goes on. */
export interface HeldLock {
  /** To be asked before each step. */
  isHeld(): Promise<boolean>;
  /** Aborts once another tab has taken over, or the application is destroyed. */
  readonly lost: AbortSignal;
}

export type LockedWork = (lock: HeldLock) => Promise<void>;

/** One try to get the lock, and to work under it. */
export interface LockRequest {
  readonly work: LockedWork;
  readonly channel: SenderChannel;
  /** Aborts when the page comes to rest. The lock is then given up at once, or the wait for it. */
  readonly resting: AbortSignal;
}

/** For how many milliseconds the holder may be silent, before another tab takes over. */
export type AllowedSilence = () => number;
