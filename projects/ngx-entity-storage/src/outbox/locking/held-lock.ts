/** The right to send, which can be lost while the work goes on. */
export interface HeldLock {
  /** To be asked before each step. */
  isHeld(): Promise<boolean>;
  /** Aborts once another tab has taken over, or the application is destroyed. */
  readonly lost: AbortSignal;
}

export type LockedWork = (lock: HeldLock) => Promise<void>;
