import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { Notices } from './notices';
import { OfflineMode } from './offline-mode';
import { QueuePanel } from './queue-panel';
import { StoragePanel } from './storage-panel';
import { WidgetDetail } from './widget-detail';
import { WidgetEditor } from './widget-editor';
import { WidgetList } from './widget-list';

@Component({
  selector: 'app-root',
  imports: [QueuePanel, StoragePanel, WidgetDetail, WidgetEditor, WidgetList],
  templateUrl: './app.html',
  styleUrl: './app.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '(window:hashchange)': 'followAddress()' },
})
export class App {
  protected readonly offline = inject(OfflineMode);
  protected readonly notices = inject(Notices);
  protected readonly openedId = signal(idInAddress());

  protected followAddress(): void {
    this.openedId.set(idInAddress());
  }
}

/** The id in an address such as `#/widgets/7`. A temporary id is negative. */
function idInAddress(): number | null {
  const match = /^#\/widgets\/(-?[1-9]\d{0,15})$/.exec(location.hash);
  return match ? Number(match[1]) : null;
}
