import { HttpErrorResponse, HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { catchError, throwError } from 'rxjs';
import { Session } from './session';

export const auth: HttpInterceptorFn = (request, next) => {
  const token = inject(Session).token();
  return next(token ? request.clone({ setHeaders: { Authorization: `Token ${token}` } }) : request);
};

export const errors: HttpInterceptorFn = (request, next) => {
  const session = inject(Session);
  return next(request).pipe(
    catchError(({ status, error }: HttpErrorResponse) => {
      if (status === 401) session.signOut();
      return throwError(() => ({ errors: error?.errors }));
    }),
  );
};
