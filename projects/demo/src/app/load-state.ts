import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { type CachedResource, StorageError } from 'ngx-entity-storage';
import { explainError } from './explain-error';

/** Stands in for a resource that has no value: it is loading, offline with no copy, or has failed. */
@Component({
  selector: 'app-load-state',
  template: `
    @if (resource().isLoading()) {
      <p class="muted" role="status">Loading…</p>
    } @else {
      @if (isOffline()) {
        <p class="muted" role="status">
          The server is out of reach, and this browser has no copy yet.
        </p>
      } @else {
        <p role="alert">{{ subject() }} could not be loaded. {{ explanation() }}</p>
      }
      <button type="button" (click)="resource().reload()">Try again</button>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'empty' },
})
export class LoadState {
  readonly resource = input.required<CachedResource<unknown>>();
  readonly subject = input.required<string>();

  protected readonly explanation = computed(() => explainError(this.resource().error()));
  protected readonly isOffline = computed(() => {
    const error = this.resource().error();
    return !error || (error instanceof StorageError && error.code === 'offline');
  });
}
