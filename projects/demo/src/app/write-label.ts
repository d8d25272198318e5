import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import type { QueuedWrite } from 'ngx-entity-storage';
import { PARTS_URL } from './catalogue/part-api';
import { isPhotoUpload } from './photo';
import type { Widget } from './widget';
import { WidgetApi } from './widget-api';
import { WidgetStore } from './widget-store';

const VERBS: Partial<Record<string, string>> = { POST: 'Add', DELETE: 'Delete' };

/** A queued write in a few words, such as "Edit Walnut dial". */
@Component({
  selector: 'app-write-label',
  template: `<span class="muted">{{ verb() }}</span> {{ name() }}`,
  styles: `
    :host {
      font-size: 0.875rem;
      font-weight: 500;
      overflow-wrap: anywhere;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WriteLabel {
  readonly write = input.required<QueuedWrite>();

  readonly #store = inject(WidgetStore);
  readonly #shown = inject(WidgetApi).entities;
  protected readonly verb = computed(() => {
    if (isPhotoUpload(this.write())) return 'Photo of';
    return VERBS[this.write().method] ?? 'Edit';
  });
  protected readonly name = computed(() => {
    const { url, body, entityId } = this.write();
    if (url.startsWith(PARTS_URL)) return `part no. ${entityId}`;
    // A widget whose deletion is pending is only in the store, and a new one is not there yet.
    const widget = this.#store.getById(entityId) ?? this.#shown().find(({ id }) => id === entityId);
    const nameInBody = isPhotoUpload(this.write()) ? undefined : (body as Widget | null)?.name;
    return nameInBody ?? widget?.name ?? 'a widget';
  });
}
