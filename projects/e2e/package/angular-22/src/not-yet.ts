import { ResourceParamsStatus } from '@angular/core';

/** Parameters that are still being worked out. */
export function notYet(): undefined {
  throw ResourceParamsStatus.LOADING;
}
