import { HttpErrorResponse, HttpInterceptorFn, HttpResponse } from '@angular/common/http';
import { tap } from 'rxjs';

/**
 * Gives a refusal with the status 200 the status that it means, for queued writes too. The write goes
 * to `failed`, with the body as its `response`.
 */
export const errorInside: HttpInterceptorFn = (request, next) =>
  next(request).pipe(
    tap((event) => {
      if (event instanceof HttpResponse && Object(event.body).ok === false) {
        throw new HttpErrorResponse({ status: 422, url: request.url, error: event.body });
      }
    }),
  );
