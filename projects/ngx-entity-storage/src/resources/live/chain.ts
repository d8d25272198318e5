import { Resource } from '@angular/core';
import { ParamsContext } from '../resource-api';

const IDLE = /* @__PURE__ */ new Error('The resource that this one needs is idle.');
const LOADING = /* @__PURE__ */ new Error('The resource that this one needs is loading.');

export const PARAMS_CONTEXT: ParamsContext = { chain };

/** The status that a function of parameters asks for by what it has thrown, if it asks for one. */
export function statusThrown(thrown: unknown): 'idle' | 'loading' | undefined {
  if (!(thrown instanceof Error)) return undefined;
  // Angular 22's own are statics of `ResourceParamsStatus`, which older versions do not export.
  const statics = thrown.constructor as { IDLE?: unknown; LOADING?: unknown };
  if (thrown === IDLE || thrown === statics.IDLE) return 'idle';
  return thrown === LOADING || thrown === statics.LOADING ? 'loading' : undefined;
}

function chain<T>(resource: Resource<T>): T {
  const status = resource.status();
  if (status === 'idle') throw IDLE;
  if (status === 'loading' || status === 'reloading') throw LOADING;
  if (status !== 'error') return resource.value();

  const error = new Error('A resource that this one needs has failed.', {
    cause: resource.error(),
  });
  throw Object.assign(error, { name: 'ResourceDependencyError', dependency: resource });
}
