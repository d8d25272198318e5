import { DestroyRef, inject } from '@angular/core';
import { injectAlarm } from '../storage/alarm';
import { injectWindow, ISOLATED_STORAGE } from '../storage/tokens';
import { LEDGER } from './ledger';
import { randomDigits } from './random';

/** The sender's work. It asks `isHeld` before each step, since a lease can run out. */
export type LockedWork = (isHeld: () => Promise<boolean>) => Promise<void>;

/** A lease that has not been renewed for this long belongs to a tab that is gone. */
const LEASE = 5000;
const RENEWAL = 1000;
const POLL = 200;

/** Runs work while no other tab does: under a Web Lock, or without those under a lease. */
export function injectSenderLock(name: string): (work: LockedWork) => Promise<void> {
  const isolated = inject(ISOLATED_STORAGE, { optional: true });
  const locks = isolated ? undefined : injectWindow()?.navigator.locks;
  const underLease = injectLease(name);
  return async (work) => {
    let granted = false;
    try {
      await locks?.request(name, () => {
        granted = true;
        return work(async () => true);
      });
    } catch (error) {
      // A browser can have the API and still refuse it, which leaves the lease.
      if (granted) throw error;
    }
    if (!granted) await underLease(work);
  };
}

function injectLease(key: string): (work: LockedWork) => Promise<void> {
  const ledger = inject(LEDGER);
  const destroyRef = inject(DestroyRef);
  const holder = randomDigits(16);
  let onAlarm: (() => void) | undefined;
  const alarm = injectAlarm(() => onAlarm?.());
  destroyRef.onDestroy(() => onAlarm?.());

  const claim = async (): Promise<boolean> => {
    const lease = await ledger.update(key, (old) => {
      const free = !old?.holder || old.holder === holder || Math.abs(Date.now() - old.at) > LEASE;
      return free ? { key, at: Date.now(), holder } : undefined;
    });
    return lease?.holder === holder;
  };
  const keepRenewing = (): void => {
    void claim();
    alarm(Date.now() + RENEWAL);
  };

  return async (work) => {
    while (!(await claim())) {
      if (destroyRef.destroyed) return;
      alarm(Date.now() + POLL);
      await new Promise<void>((resolve) => (onAlarm = resolve));
    }
    onAlarm = keepRenewing;
    alarm(Date.now() + RENEWAL);
    try {
      await work(claim);
    } finally {
      onAlarm = undefined;
      alarm(Infinity);
      await ledger.update(key, (old) => (old?.holder === holder ? { key, at: 0 } : undefined));
    }
  };
}
