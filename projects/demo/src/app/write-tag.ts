import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { Outbox } from 'ngx-entity-storage';
import { WidgetApi } from './widget-api';

/** Marks a widget that has a write which the server has not accepted. */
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
  readonly widgetId = input.required<number>();

  readonly #api = inject(WidgetApi);
  readonly #outbox = inject(Outbox);
  protected readonly writes = computed(() => this.#outbox.writesOf(this.#api, this.widgetId()));
  protected readonly hasFailed = computed(() => this.writes().some((write) => write.reason));
}
