import { computed, effect, inject, Injectable, linkedSignal, signal } from '@angular/core';
import { listResource } from 'ngx-entity-storage';
import { OfflineMode } from './offline-mode';
import { WidgetApi } from './widget-api';

const PAGE_SIZE = 8;

/** The page of widgets that is open. It stays open behind a widget's details. */
@Injectable({ providedIn: 'root' })
export class WidgetPages {
  readonly #api = inject(WidgetApi);
  readonly #offline = inject(OfflineMode).on;
  readonly #current = signal(1);

  readonly current = this.#current.asReadonly();

  readonly resource = listResource(this.#api, {
    params: () => ({ _page: this.#current(), _limit: PAGE_SIZE }),
    meta: (response) => ({ total: Number(response.headers.get('X-Total-Count')) }),
    // A new widget shows below the open page, until the server has said where it belongs.
    matches: () => true,
  });

  /** For a page that the server has never given, the whole cache can stand in only for the first. */
  readonly widgets = computed(() => {
    const canShow = !!this.resource.meta() || this.#current() === 1;
    return canShow && this.resource.hasValue() ? this.resource.value() : undefined;
  });

  /** It keeps its value while a page is not known. */
  readonly #total = linkedSignal<number | undefined, number>({
    source: () => this.resource.meta()?.total,
    computation: (total, previous) => total ?? previous?.value ?? 0,
  });

  readonly count = computed(() => Math.max(this.#current(), Math.ceil(this.#total() / PAGE_SIZE)));

  constructor() {
    effect(() => {
      this.#offline();
      this.resource.reload();
    });
  }

  turn(pages: number): void {
    this.#current.update((page) => page + pages);
  }
}
