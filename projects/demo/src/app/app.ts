import { ChangeDetectionStrategy, Component, effect, inject, untracked } from '@angular/core';
import { Notices } from './notices';
import { OfflineMode } from './offline-mode';
import { QueuePanel } from './queue-panel';
import { SourceBadge } from './source-badge';
import { StoragePanel } from './storage-panel';
import type { Widget } from './widget';
import { WidgetApi } from './widget-api';
import { WidgetEditor } from './widget-editor';
import { WidgetTable } from './widget-table';

@Component({
  selector: 'app-root',
  imports: [QueuePanel, SourceBadge, StoragePanel, WidgetEditor, WidgetTable],
  templateUrl: './app.html',
  styleUrl: './app.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '(window:online)': 'refresh()' },
})
export class App {
  protected readonly offline = inject(OfflineMode);
  protected readonly notices = inject(Notices);
  readonly #api = inject(WidgetApi);

  constructor() {
    effect(() => {
      this.offline.on();
      untracked(() => this.refresh());
    });
  }

  protected refresh(): void {
    this.#api.refresh().subscribe({
      error: (error) => this.notices.report('The widgets could not be loaded.', error),
    });
  }

  protected remove({ id, name }: Widget): void {
    this.#api.remove(id).subscribe({
      error: (error) => {
        this.notices.report(`${name} was not deleted.`, error);
        this.refresh();
      },
    });
  }
}
