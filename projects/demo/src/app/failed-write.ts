import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  type OnInit,
  output,
} from '@angular/core';
import { Outbox, type QueuedWrite } from 'ngx-entity-storage';
import { Notices } from './notices';
import type { Widget } from './widget';
import { WidgetApi } from './widget-api';
import { WidgetStore } from './widget-store';
import { WriteLabel } from './write-label';

const FIELDS = [
  ['name', 'Name'],
  ['bin', 'Bin'],
  ['quantity', 'In stock'],
] as const;

/** A write that the server refused, and the choice of what to do with it. */
@Component({
  selector: 'app-failed-write',
  imports: [WriteLabel],
  templateUrl: './failed-write.html',
  styleUrl: './failed-write.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FailedWrite implements OnInit {
  readonly write = input.required<QueuedWrite>();
  readonly discard = output();
  readonly retried = output();

  readonly #api = inject(WidgetApi);
  readonly #store = inject(WidgetStore);
  readonly #outbox = inject(Outbox);
  readonly #notices = inject(Notices);

  protected readonly conflict = computed(() => this.write().reason === 'conflict');
  protected readonly differences = computed(() => {
    const mine = this.write().body as Widget | null;
    // Unlike the API's list, the store has no unsent writes laid over it.
    const theirs = this.#store.getById(this.write().entityId);
    if (!mine || !theirs) return [];
    return FIELDS.filter(([field]) => mine[field] !== theirs[field]).map(([field, label]) => ({
      label,
      mine: mine[field],
      theirs: theirs[field],
    }));
  });

  ngOnInit(): void {
    if (!this.conflict()) return;
    this.#api.getById(this.write().entityId).subscribe({
      error: (error) => this.#notices.report('The other version could not be loaded.', error),
    });
  }

  protected retry(): void {
    try {
      this.#outbox.retry(this.write().id, { force: this.conflict() });
      this.retried.emit();
    } catch (error) {
      // The write stays among the failed ones, and the person is told.
      this.#notices.report('The change was not sent again.', error);
    }
  }
}
