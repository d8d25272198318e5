import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import type { CachedResource } from 'ngx-entity-storage';
import { CLOCK } from './clock';

const LABELS = { network: 'From the network', cache: 'From the cache', none: 'Nothing loaded' };

/** Says where a resource's value came from, and how old it is. */
@Component({
  selector: 'app-source-badge',
  template: `
    <span
      role="status"
      class="tag"
      [class.good]="source() === 'network'"
      [class.warn]="source() === 'cache'"
      >{{ label() }}</span
    >
    @if (age(); as age) {
      <span class="muted">fetched {{ age }}</span>
    }
  `,
  styles: `
    :host {
      margin-top: 0.35rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'row' },
})
export class SourceBadge {
  readonly resource = input.required<CachedResource<unknown>>();

  readonly #now = inject(CLOCK);

  protected readonly source = computed(() => this.resource().source());
  protected readonly label = computed(() => LABELS[this.source()]);
  protected readonly age = computed(() => {
    const fetchedAt = this.resource().fetchedAt();
    return fetchedAt === null ? null : describeAge((this.#now() - fetchedAt) / 1000);
  });
}

function describeAge(seconds: number): string {
  const ago = (count: number, unit: Intl.RelativeTimeFormatUnit): string =>
    new Intl.RelativeTimeFormat('en').format(-Math.floor(count), unit);

  if (seconds < 5) return 'just now';
  if (seconds < 60) return ago(seconds, 'second');
  if (seconds < 3600) return ago(seconds / 60, 'minute');
  return seconds < 86_400 ? ago(seconds / 3600, 'hour') : ago(seconds / 86_400, 'day');
}
