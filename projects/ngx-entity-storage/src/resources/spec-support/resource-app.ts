import { TestBed } from '@angular/core/testing';
import { answer } from '../../http/spec-support/widget-app';

export const inContext = <R>(create: () => R) => TestBed.runInInjectionContext(create);

/** Runs the effects, and answers the one read that has left. It gives that read's URL. */
export function load({ http }, status: number, body?: unknown, headers = {}) {
  TestBed.tick();
  const request = http.expectOne(({ method }) => method === 'GET');
  answer(request, status, body, headers);
  return request.request.urlWithParams;
}

/** A resource's status, source, and value or error. */
export function stateOf(resource): unknown {
  const shown = resource.status() === 'error' ? resource.error() : resource.value();
  return [resource.status(), resource.source(), shown];
}
