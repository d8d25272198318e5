import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, output } from '@angular/core';
import { Outbox, type QueuedWrite } from 'ngx-entity-storage';
import type { Widget } from './widget';
import { WidgetApi } from './widget-api';

@Component({
  selector: 'app-widget-table',
  imports: [DecimalPipe],
  templateUrl: './widget-table.html',
  styleUrl: './widget-table.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WidgetTable {
  readonly edit = output<Widget>();
  readonly remove = output<Widget>();

  readonly #outbox = inject(Outbox);
  protected readonly api = inject(WidgetApi);
  protected readonly pending = computed(() => widgetIds(this.#outbox.pending()));
  protected readonly failed = computed(() => widgetIds(this.#outbox.failed()));
}

function widgetIds(writes: readonly QueuedWrite[]): ReadonlySet<number> {
  return new Set(writes.map((write) => Number(write.entityId)));
}
