import { HttpErrorResponse, HttpInterceptorFn, HttpResponse } from '@angular/common/http';
import { tap } from 'rxjs';

export const errorInside: HttpInterceptorFn = (request, next) =>
  next(request).pipe(
    tap((event) => {
      if (event instanceof HttpResponse && Object(event.body).ok === false) {
        throw new HttpErrorResponse({ status: 422, url: request.url, error: event.body });
      }
    }),
  );
