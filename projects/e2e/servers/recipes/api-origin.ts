import { HttpInterceptorFn } from '@angular/common/http';

export function apiOn(origin: string): HttpInterceptorFn {
  return (request, next) =>
    request.url.startsWith('/api/')
      ? next(request.clone({ url: origin + request.url, withCredentials: true }))
      : next(request);
}
