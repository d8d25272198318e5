import { listResource } from 'ngx-entity-storage';
import { inContext, load } from '../../resources/spec-support/resource-app';
import { bolt, having, nut, startApp, watch } from '../spec-support/widget-app';

describe('an entity that was only read by id', () => {
  it('does not pass for the whole list offline', () => {
    const app = startApp();
    watch(app.api.getById(1));
    load(app, 200, bolt);

    const list = watch(app.api.getAll());
    load(app, 0);
    expect([list.values, app.api.status().source]).toEqual([[[]], 'none']);
    const resource = inContext(() => listResource(app.api));
    load(app, 0);
    expect([resource.error(), app.api.entities()]).toEqual([having({ code: 'offline' }), [bolt]]);
  });

  it('leaves a list that was stored without a log as it is', () => {
    const app = startApp({ seed: { widgets: [bolt, nut] } });
    watch(app.api.getById(1));
    load(app, 200, bolt);

    const list = watch(app.api.getAll());
    load(app, 0);
    expect([list.values, app.api.status().source]).toEqual([[[bolt, nut]], 'cache']);
  });
});
