import { DestroyRef, inject, InjectionToken, signal, untracked } from '@angular/core';
import { STORAGE_EVENTS } from '../../storage/notices/storage-events';
import { StorageNotice } from '../../storage/notices/storage-notice';
import { SHARED_PREFIX } from '../../storage/web-storage/keys';
import { nextOrder } from './copy';

/** Follows a prefix in the key that tells other tabs of `SavedResponses.clear()`. */
export const COPIES_CLEARED_KEY = '@nes/saved-cleared';

/** Whose copy an answer is to become. */
export interface CopyOwner {
  /** That of the namespace that asked. */
  readonly prefix: string;
  /** How often its copies had been cleared by then. */
  readonly clearings: number;
}

/** A request's right to store its answer under one key. */
export interface Claim extends CopyOwner {
  readonly key: string;
  readonly order: number;
  readonly askedAt: number;
  /** True once a later request for the same has been answered, be it with 404. */
  isOvertaken: boolean;
}

/** The requests on their way, so that a late answer undoes neither a later one nor a sign-out. */
export class Claims {
  readonly #open = new Set<Claim>();
  readonly #clearings = signal<Readonly<Record<string, number>>>({});

  constructor() {
    const { notices } = inject(STORAGE_EVENTS);
    const subscription = notices.subscribe((notice) => this.#onNotice(notice));
    inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
  }

  ownerOf(prefix: string): CopyOwner {
    return { prefix, clearings: this.#clearings()[prefix] ?? 0 };
  }

  /** Whether the owner's copies have been cleared since it asked. It is tracked. */
  isCleared({ prefix, clearings }: CopyOwner): boolean {
    return this.ownerOf(prefix).clearings !== clearings;
  }

  noteCleared(prefix: string): void {
    untracked(() => {
      const clearings = this.ownerOf(prefix).clearings + 1;
      this.#clearings.update((all) => ({ ...all, [prefix]: clearings }));
    });
  }

  open(owner: CopyOwner, key: string): Claim {
    const claim = { ...owner, key, order: nextOrder(), askedAt: Date.now(), isOvertaken: false };
    this.#open.add(claim);
    return claim;
  }

  /** Gives true if the answer may be stored. Those to earlier requests then may not. */
  redeem(claim: Claim): boolean {
    for (const other of this.#open) {
      if (other.key === claim.key && other.order < claim.order) other.isOvertaken = true;
    }
    return !claim.isOvertaken && !this.isCleared(claim);
  }

  close(claim: Claim): void {
    this.#open.delete(claim);
  }

  #onNotice(notice: StorageNotice): void {
    if (notice.kind === 'namespace-cleared') {
      this.noteCleared(notice.prefix);
      this.noteCleared(SHARED_PREFIX);
    } else if (notice.kind === 'external-write' && notice.key.endsWith(COPIES_CLEARED_KEY)) {
      if (notice.text !== null) this.noteCleared(notice.key.slice(0, -COPIES_CLEARED_KEY.length));
    }
  }
}

export const CLAIMS: InjectionToken<Claims> = /* @__PURE__ */ new InjectionToken('CLAIMS', {
  factory: () => new Claims(),
});
