import { ChangeDetectionStrategy, Component, inject, output } from '@angular/core';
import { LoadState } from './load-state';
import { Notices } from './notices';
import { SourceBadge } from './source-badge';
import type { Widget } from './widget';
import { WidgetApi } from './widget-api';
import { WidgetPages } from './widget-pages';
import { WidgetTable } from './widget-table';

@Component({
  selector: 'app-widget-list',
  imports: [LoadState, SourceBadge, WidgetTable],
  templateUrl: './widget-list.html',
  styles: `
    :host {
      display: contents;
    }
    .unseen {
      visibility: hidden;
    }
    nav {
      padding: 0.75rem var(--inset);
      border-top: 1px solid var(--line);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WidgetList {
  readonly add = output();
  readonly edit = output<Widget>();

  readonly #api = inject(WidgetApi);
  readonly #notices = inject(Notices);
  protected readonly pages = inject(WidgetPages);

  protected remove({ id, name }: Widget): void {
    this.#api.remove(id).subscribe({
      error: (error) => {
        this.#notices.report(`${name} was not deleted.`, error);
        this.pages.resource.reload();
      },
    });
  }
}
