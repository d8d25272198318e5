import {
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  inject,
  signal,
  viewChild,
} from '@angular/core';
import { finalize } from 'rxjs';
import { explainError, isConflict } from './explain-error';
import { Notices } from './notices';
import type { Widget } from './widget';
import { WidgetApi } from './widget-api';

const FIELDS = ['name', 'bin', 'quantity'] as const;

/** The dialog that adds or edits a widget. */
@Component({
  selector: 'app-widget-editor',
  templateUrl: './widget-editor.html',
  styleUrl: './widget-editor.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WidgetEditor {
  readonly #api = inject(WidgetApi);
  readonly #notices = inject(Notices);
  /** What the form was filled with. */
  #original: Widget | null = null;

  protected readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('modal');
  protected readonly form = viewChild.required<ElementRef<HTMLFormElement>>('fields');
  protected readonly widget = signal<Widget | null>(null);
  protected readonly saving = signal(false);
  protected readonly problem = signal<string | null>(null);

  add(): void {
    this.#open(null);
  }

  /** Starts from the newest version. */
  edit({ id, name }: Widget): void {
    this.#api.getById(id).subscribe({
      next: (widget) => {
        if (widget) this.#open(widget);
        else this.#notices.message.set(`Someone else has deleted ${name}.`);
      },
      error: (error) => this.#notices.report(`${name} could not be loaded.`, error),
    });
  }

  protected save(event: Event): void {
    event.preventDefault();
    if (this.saving()) return;

    const draft = {
      name: this.#input('name').value.trim(),
      bin: this.#input('bin').value.trim(),
      quantity: this.#input('quantity').valueAsNumber,
    };
    const widget = this.widget();
    // Only these are sent, so what others have changed in the remaining fields stays.
    const edited = FIELDS.filter((field) => draft[field] !== this.#original?.[field]);
    if (edited.length === 0) return this.dialog().nativeElement.close();
    if (widget && this.#hasChanged(widget, edited)) return this.#showOtherVersion(widget.id);
    const changes = Object.fromEntries(edited.map((field) => [field, draft[field]]));
    const request = widget ? this.#api.patch(widget.id, changes) : this.#api.add(draft);

    this.saving.set(true);
    request.pipe(finalize(() => this.saving.set(false))).subscribe({
      next: () => this.dialog().nativeElement.close(),
      error: (error) => {
        if (!this.dialog().nativeElement.open) {
          this.#notices.report(`${draft.name} was not saved.`, error);
        } else if (widget && isConflict(error)) {
          this.#showOtherVersion(widget.id);
        } else {
          this.problem.set(`Not saved. ${explainError(error)}`);
        }
      },
    });
  }

  /** A second save starts from the other version, and so replaces it knowingly. */
  #showOtherVersion(id: number): void {
    this.#api.getById(id).subscribe({
      next: (theirs) => {
        if (!theirs) return this.problem.set('Not saved. Someone else has deleted this widget.');
        this.widget.set(theirs);
        this.problem.set(
          `Someone else changed this widget first. Their version: ${theirs.name}, bin ${theirs.bin}, ` +
            `${theirs.quantity} in stock. Save again to replace it.`,
        );
      },
      error: (error) => this.problem.set(`Not saved. ${explainError(error)}`),
    });
  }

  /** Tabs share the cache, so the outbox would take another tab's change for one that was seen. */
  #hasChanged(widget: Widget, fields: readonly (keyof Widget)[]): boolean {
    const current = this.#api.entities().find(({ id }) => id === widget.id);
    return !!current && fields.some((field) => current[field] !== widget[field]);
  }

  #open(widget: Widget | null): void {
    this.#original = widget;
    this.widget.set(widget);
    this.problem.set(null);
    for (const field of FIELDS) {
      this.#input(field).value = String(widget?.[field] ?? '');
    }
    this.dialog().nativeElement.showModal();
  }

  #input(field: keyof Widget): HTMLInputElement {
    return this.form().nativeElement.elements.namedItem(field) as HTMLInputElement;
  }
}
