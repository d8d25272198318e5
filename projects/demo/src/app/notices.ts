import { inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { StorageMonitor } from 'ngx-entity-storage';
import { explainError } from './explain-error';

/** The latest thing that went wrong, for the banner. */
@Injectable({ providedIn: 'root' })
export class Notices {
  readonly message = signal<string | null>(null);

  constructor() {
    inject(StorageMonitor)
      .errors$.pipe(takeUntilDestroyed())
      .subscribe((error) => this.report('The offline copy is incomplete.', error));
  }

  report(outcome: string, error: unknown): void {
    this.message.set(`${outcome} ${explainError(error)}`);
  }
}
