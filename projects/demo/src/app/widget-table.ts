import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, input, output } from '@angular/core';
import { Outbox } from 'ngx-entity-storage';
import type { Widget } from './widget';
import { WidgetApi } from './widget-api';
import { WriteTag } from './write-tag';

@Component({
  selector: 'app-widget-table',
  imports: [DecimalPipe, WriteTag],
  templateUrl: './widget-table.html',
  styleUrl: './widget-table.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WidgetTable {
  readonly widgets = input.required<readonly Widget[]>();
  readonly edit = output<Widget>();
  readonly remove = output<Widget>();

  protected readonly api = inject(WidgetApi);
  protected readonly outbox = inject(Outbox);
}
