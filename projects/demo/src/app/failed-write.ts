import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { Outbox, type QueuedWrite } from 'ngx-entity-storage';
import { Notices } from './notices';
import { WriteLabel } from './write-label';

const LABELS: Record<string, string> = { name: 'Name', bin: 'Bin', quantity: 'In stock' };

/** A write that was not made, and the choice of what to do with it. */
@Component({
  selector: 'app-failed-write',
  imports: [WriteLabel],
  templateUrl: './failed-write.html',
  styleUrl: './failed-write.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FailedWrite {
  readonly write = input.required<QueuedWrite>();

  readonly #outbox = inject(Outbox);
  readonly #notices = inject(Notices);

  protected readonly labels = LABELS;
  protected readonly isDeleted = computed(() => this.write().status === 404);
  protected readonly isConflict = computed(() => this.write().reason === 'conflict');
  protected readonly conflicts = computed(() => this.write().conflicts ?? []);

  protected keepMine(): void {
    this.#retry({ force: this.isConflict() });
  }

  /** What I changed in other fields is still sent. */
  protected keepTheirs(): void {
    const conflicting = this.conflicts().map(({ field }) => field);
    const changes = Object.entries(Object(this.write().body));
    const others = changes.filter(([field]) => !conflicting.includes(field));
    if (conflicting.length && others.length) this.#retry({ body: Object.fromEntries(others) });
    else this.#outbox.discard(this.write().id);
  }

  #retry(options: { force?: boolean; body?: object }): void {
    try {
      this.#outbox.retry(this.write().id, options);
    } catch (error) {
      // The write stays among the failed ones, and the person is told.
      this.#notices.report('The change was not sent again.', error);
    }
  }
}
