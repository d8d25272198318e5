import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  linkedSignal,
  signal,
} from '@angular/core';
import { cachedResource, isTempId, Outbox } from 'ngx-entity-storage';
import { Notices } from './notices';
import { isPhotoUpload, MAX_PHOTO_BYTES, PHOTO_TYPES, type PhotoLink } from './photo';
import { WidgetApi } from './widget-api';

/** A widget's photo. A new one goes through the queue, so it can be taken with no network. */
@Component({
  selector: 'app-widget-photo',
  templateUrl: './widget-photo.html',
  styleUrl: './widget-photo.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class WidgetPhoto {
  readonly widgetId = input.required<number>();

  readonly #api = inject(WidgetApi);
  readonly #outbox = inject(Outbox);
  readonly #notices = inject(Notices);
  /** The file that was chosen in this view, until the view is closed. */
  readonly #previewUrl = signal<string | null>(null);

  protected readonly types = PHOTO_TYPES.join();
  protected readonly upload = computed(() =>
    this.#outbox.writesOf(this.#api, this.widgetId()).filter(isPhotoUpload).at(-1),
  );
  /** It rests while a photo is queued, and so loads again once that has gone. */
  protected readonly link = cachedResource<PhotoLink>(() => {
    if (this.upload() || isTempId(this.widgetId())) return undefined;
    return `/api/widgets/${this.widgetId()}/photo-link`;
  });
  protected readonly imageUrl = computed(() => {
    if (this.upload()) return this.#previewUrl();
    return this.link.hasValue() ? this.link.value().url : null;
  });
  protected readonly isBroken = linkedSignal({ source: this.imageUrl, computation: () => false });

  constructor() {
    effect((onCleanup) => {
      const url = this.#previewUrl();
      if (url) onCleanup(() => URL.revokeObjectURL(url));
    });
  }

  protected send(chooser: HTMLInputElement): void {
    const file = chooser.files?.[0];
    chooser.value = '';
    if (!file) return;
    if (!PHOTO_TYPES.includes(file.type) || file.size > MAX_PHOTO_BYTES) {
      this.#notices.message.set('A photo must be a JPEG, PNG or WebP file of up to 20 MB.');
      return;
    }

    const id = this.widgetId();
    this.#previewUrl.set(URL.createObjectURL(file));
    this.#outbox
      .send({
        method: 'PUT',
        url: `/api/widgets/${id}/photo`,
        body: file,
        entity: { api: this.#api, id },
      })
      .subscribe({ error: (error) => this.#notices.report('The photo was not saved.', error) });
  }
}
