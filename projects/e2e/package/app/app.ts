import { PlatformLocation } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Outbox } from 'ngx-entity-storage';
import { Catalogue } from './catalogue';
import { Feed } from './feed';
import { NoteStore, WidgetApi } from './stores';

@Component({
  selector: 'app-root',
  imports: [Catalogue, Feed],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <h1>Installed</h1>
    @for (note of notes.entities(); track note.id) {
      <p class="note">{{ note.name }}</p>
    } @empty {
      <p>No notes</p>
    }
    @for (widget of api.entities(); track widget.id) {
      <p class="widget">{{ widget.name }}</p>
    }
    @for (write of outbox.pending(); track write.id) {
      <p class="pending">{{ write.lastError ? 'waiting' : 'new' }}</p>
    }
    <p class="source">{{ api.status().source }}</p>
    <button (click)="notes.add({ id: 1, name: 'Order bolts' })">Add note</button>
    <button (click)="api.getAll().subscribe()">Load</button>
    <button (click)="api.add({ name: 'Washer' }).subscribe()">Add widget</button>
    <button (click)="outbox.flush()">Send now</button>
    @if (page === '?catalogue') {
      <app-catalogue />
    } @else if (page === '?feed') {
      <app-feed />
    }
  `,
})
export class App {
  protected readonly notes = inject(NoteStore);
  protected readonly api = inject(WidgetApi);
  protected readonly outbox = inject(Outbox);
  protected readonly page = inject(PlatformLocation).search;
}
