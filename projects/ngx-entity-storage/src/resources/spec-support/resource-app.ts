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

/** Runs the effects, and gives the requests that have left since this was last asked. */
export function requestsOf({ http }) {
  TestBed.tick();
  return http.match(() => true);
}

export const namesIn = (list) => list.value()?.map(({ name }) => name);

/** Gives the function that hides or shows the page, for one spec. */
export function fakeVisibility() {
  const state = spyOnProperty(document, 'visibilityState').and.returnValue('visible');
  return (visibility: DocumentVisibilityState) => {
    state.and.returnValue(visibility);
    document.dispatchEvent(new Event('visibilitychange'));
  };
}
