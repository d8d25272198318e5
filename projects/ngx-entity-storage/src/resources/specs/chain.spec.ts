import { signal } from '@angular/core';
import { entityResource, listResource } from 'ngx-entity-storage';
import { API, bolt, having, nut, startApp } from '../../http/spec-support/widget-app';
import { inContext, load, requestsOf, stateOf } from '../spec-support/resource-app';

describe('A resource that is chained to another', () => {
  function start() {
    const app = startApp();
    const id = signal<number | undefined>(undefined);
    const parent = inContext(() => entityResource(app.api, id));
    const children = inContext(() =>
      listResource(app.api, { params: ({ chain }) => ({ of: `${chain(parent)?.name}` }) }),
    );
    return { app, id, parent, children };
  }

  it('is idle and loading with it, and asks once it has a value', () => {
    const { app, id, children } = start();
    expect([children.status(), requestsOf(app)]).toEqual(['idle', []]);
    id.set(1);
    expect([children.status(), children.isLoading(), children.reload()]).toEqual([
      'loading',
      true,
      false,
    ]);
    load(app, 200, bolt);
    expect(load(app, 200, [nut])).toBe(`${API}?of=bolt`);
    expect(stateOf(children)).toEqual(['resolved', 'network', [nut]]);
  });

  it('fails with it, and names it', () => {
    const { app, id, parent, children } = start();
    id.set(1);
    load(app, 403);
    expect(children.error()).toEqual(
      having({ name: 'ResourceDependencyError', dependency: parent, cause: parent.error() }),
    );
  });
});
