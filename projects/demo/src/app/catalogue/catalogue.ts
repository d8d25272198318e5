import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { Outbox } from 'ngx-entity-storage';
import { LoadState } from '../load-state';
import { Notices } from '../notices';
import { SourceBadge } from '../source-badge';
import { WriteTag } from '../write-tag';
import type { Part } from './part';
import { PartApi } from './part-api';
import { PartSync } from './part-sync';

const SHOWN_PARTS = 8;

/** Thousands of parts, searched in memory, and so also offline. */
@Component({
  selector: 'app-catalogue',
  imports: [DecimalPipe, LoadState, SourceBadge, WriteTag],
  providers: [PartSync],
  templateUrl: './catalogue.html',
  styleUrls: ['../widget-table.css', './catalogue.css'],
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Catalogue {
  readonly #notices = inject(Notices);
  protected readonly api = inject(PartApi);
  protected readonly outbox = inject(Outbox);
  protected readonly sync = inject(PartSync);
  protected readonly query = signal('');

  protected readonly parts = computed(() =>
    this.sync.resource.hasValue() ? this.sync.resource.value() : undefined,
  );
  protected readonly found = computed(() => {
    const words = this.query().toLowerCase().split(/\s+/);
    const matches = ({ name }: Part): boolean =>
      words.every((word) => name.toLowerCase().includes(word));
    return this.parts()?.filter(matches) ?? [];
  });
  protected readonly shown = computed(() => this.found().slice(0, SHOWN_PARTS));

  protected takeOne({ id, name, quantity }: Part): void {
    this.api.patch(id, { quantity: quantity - 1 }).subscribe({
      error: (error) => this.#notices.report(`${name} was not taken.`, error),
    });
  }
}
