import { HttpClient } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import { catchError, of, switchMap, tap } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Session {
  readonly #http = inject(HttpClient);
  readonly user = signal<{ name: string } | null>(null);

  token() {
    return localStorage.getItem('token');
  }

  load() {
    if (!this.token()) return of(null);
    return this.#http.get<{ user: { name: string } }>('/api/me').pipe(
      tap(({ user }) => this.user.set(user)),
      catchError(() => of(null)),
    );
  }

  signIn(name: string) {
    return this.#http.post<{ token: string }>('/api/tokens', { name }).pipe(
      tap(({ token }) => localStorage.setItem('token', token)),
      switchMap(() => this.load()),
    );
  }

  signOut() {
    localStorage.removeItem('token');
    this.user.set(null);
  }
}
