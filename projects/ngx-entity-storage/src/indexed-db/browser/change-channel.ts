import { DestroyRef, inject, NgZone } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { DATABASE_NAME } from '../../storage/database/entity-database';
import { PAGE_REST } from '../../storage/notices/page-rest';
import { injectWindow } from '../../storage/tokens';
import { DatabaseChange } from '../database/backend';

/**
 * Carries word of commits between tabs. It is closed while the page rests: a message would throw
 * the page out of the back-forward cache, or have a frozen one start a read that it cannot finish.
 */
export class ChangeChannel {
  readonly #window = injectWindow() as (Window & Partial<typeof globalThis>) | null;
  readonly #zone = inject(NgZone);
  readonly #destroyRef = inject(DestroyRef);
  readonly #rest = inject(PAGE_REST);
  readonly #onChange: (change: DatabaseChange) => void;
  #channel?: BroadcastChannel;
  #isWanted = false;

  constructor(onChange: (change: DatabaseChange) => void) {
    this.#onChange = onChange;
    this.#destroyRef.onDestroy(() => this.#close());
    this.#rest.isResting$.pipe(takeUntilDestroyed()).subscribe((isResting) => {
      if (isResting) this.#close();
      else if (this.#isWanted) this.#catchUp();
    });
  }

  listen(): void {
    this.#isWanted = true;
    if (!this.#rest.isResting && !this.#destroyRef.destroyed) this.#open();
  }

  post(change: DatabaseChange): void {
    this.#open();
    this.#channel?.postMessage(change);
    // A write that was waiting when the page or the application ended is still told of.
    if (this.#rest.isResting || this.#destroyRef.destroyed) this.#close();
  }

  #catchUp(): void {
    this.#open();
    this.#onChange({ kind: 'unknown' });
  }

  #open(): void {
    const Channel = this.#window?.BroadcastChannel;
    if (this.#channel || !Channel) return;
    this.#zone.runOutsideAngular(() => {
      this.#channel = new Channel(DATABASE_NAME);
      this.#channel.onmessage = ({ data }) => this.#onChange(data ?? { kind: 'unknown' });
    });
  }

  #close(): void {
    this.#channel?.close();
    this.#channel = undefined;
  }
}
