import { HttpErrorResponse } from '@angular/common/http';
import { isQuotaExceededError } from 'ngx-entity-storage';

/** Whether the server refused a write because the widget had changed in the meantime. */
export function isConflict(error: unknown): boolean {
  return error instanceof HttpErrorResponse && [409, 412].includes(error.status);
}

/** An error, in words for the person at the screen. */
export function explainError(error: unknown): string {
  if (isQuotaExceededError(error)) return 'Storage is full. Free some space and try again.';
  if (isConflict(error)) return 'Someone else changed this widget first.';
  if (error instanceof HttpErrorResponse) {
    if (error.status === 404) return 'It is no longer on the server.';
    return error.status ? `The server answered ${error.status}.` : 'The server is out of reach.';
  }
  return error instanceof Error ? error.message : String(error);
}
