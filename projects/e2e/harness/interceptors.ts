// What an ordinary application has between its services and the network.
import {
  HttpBackend,
  HttpClient,
  HttpErrorResponse,
  type HttpInterceptorFn,
} from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { catchError, defer, firstValueFrom, switchMap, throwError } from 'rxjs';

/** The ways in which applications hand a failure on. */
const ERROR_STYLES = {
  kept: (error: HttpErrorResponse) => error,
  message: () => new Error('Something went wrong.'),
  body: ({ error, status }: HttpErrorResponse) => ({ ...error, status }),
};

export type ErrorStyle = keyof typeof ERROR_STYLES;

interface Grant {
  readonly access_token: string;
}

/** The access token, which the session's cookie buys. */
@Injectable({ providedIn: 'root' })
export class Tokens {
  readonly #http = new HttpClient(inject(HttpBackend));
  current: string | null = null;

  /** Asks past `HttpClient`, as a sign-in library does. */
  async get(origin: string): Promise<string> {
    if (this.current) return this.current;
    const response = await fetch(`${origin}/token`, { credentials: 'include' });
    const grant: Grant = await response.json();
    return (this.current = grant.access_token);
  }

  async renew(origin: string): Promise<string> {
    const renewal = this.#http.post<Grant>(`${origin}/token`, null, { withCredentials: true });
    const grant = await firstValueFrom(renewal);
    return (this.current = grant.access_token);
  }
}

const rewriteErrors =
  (style: ErrorStyle): HttpInterceptorFn =>
  (request, next) =>
    next(request).pipe(catchError((error) => throwError(() => ERROR_STYLES[style](error))));

const addOrigin =
  (origin: string): HttpInterceptorFn =>
  (request, next) =>
    next(request.clone({ url: origin + request.url, withCredentials: true }));

const addToken =
  (origin: string): HttpInterceptorFn =>
  (request, next) => {
    const tokens = inject(Tokens);
    const sendWith = (getToken: () => Promise<string>) =>
      defer(getToken).pipe(
        switchMap((token) =>
          next(request.clone({ setHeaders: { Authorization: `Bearer ${token}` } })),
        ),
      );
    return sendWith(() => tokens.get(origin)).pipe(
      catchError((error) =>
        error.status === 401 ? sendWith(() => tokens.renew(origin)) : throwError(() => error),
      ),
    );
  };

export function ordinaryInterceptors(origin: string, errors: ErrorStyle): HttpInterceptorFn[] {
  return [rewriteErrors(errors), addOrigin(origin), addToken(origin)];
}
