import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, input, output } from '@angular/core';
import { entityResource, Outbox } from 'ngx-entity-storage';
import { LoadState } from './load-state';
import { SourceBadge } from './source-badge';
import type { Widget } from './widget';
import { WidgetApi } from './widget-api';
import { WidgetPhoto } from './widget-photo';
import { WriteTag } from './write-tag';

@Component({
  selector: 'app-widget-detail',
  imports: [DecimalPipe, LoadState, SourceBadge, WidgetPhoto, WriteTag],
  templateUrl: './widget-detail.html',
  styleUrl: './widget-detail.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WidgetDetail {
  readonly widgetId = input.required<number>();
  readonly edit = output<Widget>();

  protected readonly api = inject(WidgetApi);
  protected readonly outbox = inject(Outbox);
  protected readonly resource = entityResource(this.api, () => this.widgetId());
}
