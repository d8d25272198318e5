import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import type { QueuedWrite } from 'ngx-entity-storage';

/** Marks a row that has a write which the server has not accepted. */
@Component({
  selector: 'app-write-tag',
  template: `
    @if (hasFailed()) {
      <span class="tag bad">Not saved</span>
    } @else if (writes().length) {
      <span class="tag warn">Pending</span>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WriteTag {
  readonly writes = input.required<readonly QueuedWrite[]>();

  protected readonly hasFailed = computed(() => this.writes().some((write) => write.reason));
}
