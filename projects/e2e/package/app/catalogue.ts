import { ChangeDetectionStrategy, Component, inject, Resource } from '@angular/core';
import { cachedResource, entityResource, listResource } from 'ngx-entity-storage';
import { Item, WidgetApi } from './stores';

@Component({
  selector: 'app-catalogue',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (list.hasValue()) {
      @for (widget of list.value(); track widget.id) {
        <p class="listed">{{ widget.name }}</p>
      }
    }
    <p class="first">{{ first.value()?.name }}</p>
    <p class="shop">{{ shop.value()?.name }}</p>
    <p class="state">{{ list.status() }} {{ first.status() }} {{ shop.status() }}</p>
    <button (click)="api.patch(1, { name: 'Hex bolt' }).subscribe()">Rename</button>
  `,
})
export class Catalogue {
  protected readonly api = inject(WidgetApi);
  // The type is Angular's own, which differs between its versions.
  protected readonly list: Resource<readonly Item[] | undefined> = listResource(this.api);
  protected readonly first = entityResource(this.api, () => 1);
  protected readonly shop = cachedResource<{ name: string }>(() => '/api/shop');
}
