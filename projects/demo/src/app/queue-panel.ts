import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Outbox } from 'ngx-entity-storage';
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
}
