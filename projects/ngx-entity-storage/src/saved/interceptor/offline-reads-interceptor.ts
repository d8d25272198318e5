import { HttpEvent, HttpHandlerFn, HttpInterceptorFn, HttpRequest } from '@angular/common/http';
import { inject, TransferState } from '@angular/core';
import { defer, Observable } from 'rxjs';
import { NETWORK } from '../../http/network/network';
import { IS_OWN_REQUEST } from '../../http/network/request';
import { injectWindow, RECOVERY, TIMERS_ALLOWED } from '../../storage/tokens';
import { CopySlot, FailedRequests } from './copy-slot';
import { InterceptedRead, Interception } from './intercepted-read';
import { OfflineReadsOptions, toSettings } from './offline-reads-options';

/**
 * Keeps the latest answer to each JSON `GET` that matches, and gives that copy when the server
 * cannot be reached. Put it last, so that error handlers see no outage.
 *
 * @example
 * ```ts
 * provideHttpClient(
 *   withInterceptors([auth, offlineReadsInterceptor({ match: ({ url }) => url.includes('/api/') })]),
 * );
 * ```
 */
export function offlineReadsInterceptor(options: OfflineReadsOptions): HttpInterceptorFn {
  const settings = toSettings(options);
  const failed: FailedRequests = new WeakMap();

  return (request, next) => {
    const isKept = isApplicationsJsonRead(request) && settings.match(request);
    // Nothing outlasts a request on the server.
    if (!isKept || !injectWindow()) return next(request);

    const interception: Interception = {
      slot: new CopySlot(request, settings, failed),
      network: inject(NETWORK),
      events: eventsWithProgress(request, next),
      timeout: inject(TIMERS_ALLOWED) ? settings.timeout : undefined,
      wantsProgress: reportsProgress(request),
      mayBeTransferred: !inject(TransferState).isEmpty,
    };
    return new Observable((subscriber) => new InterceptedRead(interception, subscriber).start());
  };
}

function isApplicationsJsonRead(request: HttpRequest<unknown>): boolean {
  const { method, responseType, context, headers } = request;
  // The URL does not tell one range from another.
  const isWholeJson = method === 'GET' && responseType === 'json' && !headers.has('Range');
  return isWholeJson && !context.get(IS_OWN_REQUEST);
}

/** Progress tells the status that a later interceptor hides, and a slow answer from none. */
function eventsWithProgress(
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
): Observable<HttpEvent<unknown>> {
  const needsProgress = inject(RECOVERY) && !reportsProgress(request);
  const toSend = needsProgress ? request.clone({ reportProgress: true }) : request;
  let events: Observable<HttpEvent<unknown>> | undefined;
  // Working offline, later interceptors must not start a spinner that nothing would stop.
  return defer(() => (events ??= next(toSend)));
}

function reportsProgress(request: HttpRequest<unknown>): boolean {
  // Angular 22 has an option for each direction.
  return (
    request.reportProgress ||
    !!(request as { reportDownloadProgress?: boolean }).reportDownloadProgress
  );
}
