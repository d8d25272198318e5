import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { Catalogue } from './catalogue/catalogue';
import { Notices } from './notices';
import { OfflineMode } from './offline-mode';
import { QueuePanel } from './queue-panel';
import { StoragePanel } from './storage-panel';
import { WidgetDetail } from './widget-detail';
import { WidgetEditor } from './widget-editor';
import { WidgetList } from './widget-list';

@Component({
  selector: 'app-root',
  imports: [Catalogue, QueuePanel, StoragePanel, WidgetDetail, WidgetEditor, WidgetList],
  templateUrl: './app.html',
  styleUrl: './app.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '(window:hashchange)': 'followAddress()' },
})
export class App {
  protected readonly offline = inject(OfflineMode);
  protected readonly notices = inject(Notices);
  readonly #address = signal(location.hash);
  protected readonly openedId = computed(() => idIn(this.#address()));
  protected readonly showsCatalogue = computed(() => this.#address() === '#/catalogue');

  protected followAddress(): void {
    this.#address.set(location.hash);
  }
}

/** The id in an address such as `#/widgets/7`. A temporary id is negative. */
function idIn(address: string): number | null {
  const match = /^#\/widgets\/(-?[1-9]\d{0,15})$/.exec(address);
  return match ? Number(match[1]) : null;
}
