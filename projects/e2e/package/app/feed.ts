import { httpResource } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { entityResource, infiniteResource, listResource } from 'ngx-entity-storage';
import { notYet } from './not-yet';
import { WidgetApi } from './stores';

@Component({
  selector: 'app-feed',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @for (widget of feed.value(); track widget.id) {
      <p class="fed">{{ widget.name }}</p>
    }
    @if (feed.hasMore()) {
      <button (click)="feed.loadMore()">More</button>
    }
    <p class="chained">{{ chained.value()?.name }}</p>
    <p class="waiting">{{ waiting.status() }} {{ angularsOwn.status() }}</p>
  `,
})
export class Feed {
  readonly #api = inject(WidgetApi);
  protected readonly feed = infiniteResource(this.#api, {
    params: () => ({ _limit: 1 }),
    next: ({ rows, pageNumber }) => (rows.length ? { _page: pageNumber + 1 } : null),
    refreshEvery: 1500,
  });
  protected readonly chained = entityResource(this.#api, ({ chain }) => chain(this.feed)?.[0].id);
  protected readonly waiting = listResource(this.#api, { params: notYet });
  protected readonly angularsOwn = httpResource(notYet);
}
