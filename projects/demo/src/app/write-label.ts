import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import type { QueuedWrite } from 'ngx-entity-storage';
import type { Widget } from './widget';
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
  protected readonly verb = computed(() => VERBS[this.write().method] ?? 'Edit');
  protected readonly name = computed(() => {
    const { body, entityId } = this.write();
    const widget = (body as Partial<Widget> | null) ?? this.#store.getById(entityId);
    return widget?.name ?? 'a widget';
  });
}
