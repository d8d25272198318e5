import { startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { load } from '../../resources/spec-support/resource-app';
import { watch } from '../spec-support/widget-app';

const LOG_KEY = '@nes/http:"widgets":/api/widgets';

/** What version 0.2.0 stores for a list, a query that is asked twice, a read by id and a create. */
const RELEASED = {
  widgets: JSON.stringify([1, 2, 3, 4, 5].map((id) => ({ id, name: `w${id}` }))),
  '@nes/etag:"widgets":4': '1ykflju "v4"',
  [LOG_KEY]:
    '[{"request":"/4","askedAt":1800000004000,"fetchedAt":1800000004000,"ids":["4"],"hash":"1ykflju","brought":{"4":"1ykflju"}},' +
    '{"request":"?page=2","askedAt":1800000003000,"fetchedAt":1800000003000,"ids":["3"],"hash":"e7dqjc","brought":{"3":"e7dqjc"}},' +
    '{"request":"","askedAt":1800000001000,"fetchedAt":1800000001000,"hash":"i6sr48"},' +
    '{"request":"!","askedAt":0,"fetchedAt":0,"leftovers":{"2":"ewqmge"},"created":{"5":1800000004000},"writtenAt":1800000004000}]',
};

describe('the log and the ETags of version 0.2.0', () => {
  let app: ReturnType<typeof startOutboxApp>;
  beforeEach(() => (app = startOutboxApp({ seed: RELEASED, api: { conditional: true } })));

  it('answer a query offline, with its age', () => {
    const page = watch(app.api.getAll({ params: { page: 2 } }));
    load(app, 0);
    expect([page.values, app.api.status().fetchedAt]).toEqual([
      [[{ id: 3, name: 'w3' }]],
      1800000003000,
    ]);
  });

  it('guard a write', async () => {
    watch(app.api.patch(4, { name: 'new' }));
    expect((await app.respond(204)).ifMatch).toBe('"v4"');
  });

  it('tell which rows may give way on full storage', () => {
    app.connectivity.workOffline(true);
    app.mock.fill();
    watch(app.api.add({ name: 'x'.repeat(5000) }));
    expect(app.store.getAll().map(({ id }) => id)).toEqual([1, 5]);
  });

  it('are stored again as they were', () => {
    watch(app.api.getAll({ params: { page: 3 } }));
    load(app, 200, []);
    expect(JSON.parse(app.mock.snapshot()[LOG_KEY]).slice(1)).toEqual(
      JSON.parse(RELEASED[LOG_KEY]),
    );
  });
});
