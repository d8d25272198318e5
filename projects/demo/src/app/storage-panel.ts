import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, linkedSignal } from '@angular/core';
import { StorageMonitor } from 'ngx-entity-storage';
import { CLOCK } from './clock';
import { Notices } from './notices';
import { QUOTA_BYTES, StorageFiller } from './storage-filler';
import { WidgetApi } from './widget-api';

@Component({
  selector: 'app-storage-panel',
  imports: [DecimalPipe],
  templateUrl: './storage-panel.html',
  styles: `
    [role='meter'] {
      overflow: hidden;
      border-radius: 1rem;
      background: var(--line);
    }
    .level {
      min-width: 0.5rem;
      height: 0.5rem;
      background: var(--accent);
      transition: width 0.3s;
    }
    .full {
      background: var(--bad);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class StoragePanel {
  readonly #filler = inject(StorageFiller);
  readonly #notices = inject(Notices);
  readonly #now = inject(CLOCK);
  readonly #widgets = inject(WidgetApi).entities;
  protected readonly monitor = inject(StorageMonitor);

  // Any script can use storage without telling us, so it is also measured as the clock ticks.
  protected readonly usage = linkedSignal({
    source: () => [this.#now(), this.#widgets()],
    computation: () => this.#measure(),
  });

  protected toggleFiller(): void {
    try {
      if (this.usage().filled) {
        this.#filler.free();
        this.#notices.message.set(null);
      } else {
        this.#filler.fill();
      }
    } catch (error) {
      // Nothing was stored, and the person is told.
      this.#notices.report('Storage was not filled.', error);
    }
    this.usage.set(this.#measure());
  }

  #measure(): { kilobytes: number; percent: number; filled: boolean } {
    const bytes = this.monitor.usedBytes();
    return {
      kilobytes: bytes / 1024,
      percent: Math.min(100, Math.floor((100 * bytes) / QUOTA_BYTES)),
      filled: this.#filler.isFilled(),
    };
  }
}
