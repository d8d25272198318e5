import { ApplicationRef, inject, Injectable, runInInjectionContext } from '@angular/core';
import {
  CachedHttpService,
  IndexedDbEntityService,
  Outbox,
  StorageError,
  StorageMonitor,
} from 'ngx-entity-storage';
import { firstValueFrom } from 'rxjs';

export interface Note {
  id: number;
  text?: string;
  count?: number;
}

/** An IndexedDB store and its neighbours, for specs to call as `db` inside `page.evaluate`. */
@Injectable({ providedIn: 'root' })
export class DatabasePage {
  readonly ref = inject(ApplicationRef);
  readonly monitor = inject(StorageMonitor);
  readonly outbox = inject(Outbox);
  readonly store = new IndexedDbEntityService<Note>({ key: 'notes', moveFromLocalStorage: true });
  readonly settle = firstValueFrom;
  /** The codes that `errors$` has given. */
  readonly reported: string[] = [];
  #api?: CachedHttpService<Note>;

  constructor() {
    this.monitor.errors$.subscribe(({ code }) => this.reported.push(code));
  }

  get api(): CachedHttpService<Note> {
    const options = { url: '/api/notes', store: this.store, tempId: 'number' } as const;
    this.#api ??= runInInjectionContext(
      this.ref.injector,
      () => new CachedHttpService<Note>(options),
    );
    return this.#api;
  }

  ids(): number[] {
    return this.store.entities().map(({ id }) => id);
  }

  /** Text that a browser cannot compress much. */
  noise(length: number): string {
    return Array.from({ length: length / 10 }, () => Math.random().toString(36).slice(2, 12)).join(
      '',
    );
  }

  /** `'stored'`, or the code of the write's error. */
  outcome(write: Promise<unknown>): Promise<string> {
    return write.then(
      () => 'stored',
      (error: StorageError) => error.code,
    );
  }
}

declare global {
  var db: DatabasePage;
}
