import { Resource } from '@angular/core';
import { ParamsContext } from '../resource-api';

/** Has the shape of Angular 22's `ResourceParamsStatus`, which older versions do not export. */
class ParamsStatus extends Error {
  static readonly IDLE = /* @__PURE__ */ new ParamsStatus();
  static readonly LOADING = /* @__PURE__ */ new ParamsStatus();
}

export const PARAMS_CONTEXT: ParamsContext = { chain };

/** The status that a function of parameters asks for by what it has thrown, if it asks for one. */
export function statusThrown(thrown: unknown): 'idle' | 'loading' | undefined {
  if (!(thrown instanceof Error)) return undefined;
  const { IDLE, LOADING } = thrown.constructor as typeof ParamsStatus;
  if (thrown === IDLE) return 'idle';
  return thrown === LOADING ? 'loading' : undefined;
}

function chain<T>(resource: Resource<T>): T {
  const status = resource.status();
  if (status === 'idle') throw ParamsStatus.IDLE;
  if (status === 'loading' || status === 'reloading') throw ParamsStatus.LOADING;
  if (status !== 'error') return resource.value();

  const error = new Error('A resource that this one needs has failed.', {
    cause: resource.error(),
  });
  throw Object.assign(error, { name: 'ResourceDependencyError', dependency: resource });
}
