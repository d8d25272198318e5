import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { Outbox, type QueuedWrite } from 'ngx-entity-storage';
import { FailedWrite } from './failed-write';
import { OfflineMode } from './offline-mode';
import { WriteLabel } from './write-label';

/** The writes that the server has not accepted yet. */
@Component({
  selector: 'app-queue-panel',
  imports: [FailedWrite, WriteLabel],
  templateUrl: './queue-panel.html',
  styles: `
    ol {
      margin: 0;
      padding: 0;
      list-style: none;
    }
    li {
      padding-block: 0.4rem;
      border-top: 1px solid var(--line);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class QueuePanel {
  protected readonly outbox = inject(Outbox);
  protected readonly offline = inject(OfflineMode).on;

  /** Each write holds the whole widget, so of its conflicts only the last needs a decision. */
  protected readonly toResolve = computed(() =>
    this.outbox.failed().filter((write, _, all) => !all.some((later) => replaces(later, write))),
  );

  protected discard(write: QueuedWrite): void {
    this.discardEarlier(write);
    this.outbox.discard(write.id);
  }

  protected discardEarlier(write: QueuedWrite): void {
    for (const earlier of this.outbox.failed()) {
      if (replaces(write, earlier)) this.outbox.discard(earlier.id);
    }
  }
}

function replaces(later: QueuedWrite, earlier: QueuedWrite): boolean {
  const conflicts = later.reason === 'conflict' && earlier.reason === 'conflict';
  return conflicts && later.entityId === earlier.entityId && later.id > earlier.id;
}
