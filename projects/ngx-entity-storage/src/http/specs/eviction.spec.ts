import { recordsLayout } from 'ngx-entity-storage';
import { OutboxApp, startOutboxApp } from '../../outbox/spec-support/outbox-app';
import { answer, having, useMockClock, watch, widgetService } from '../spec-support/widget-app';

const row = (id: number) => ({ id, name: `${id}`.padEnd(400, '.') });
const rowsOfPage = (page: number) => [1, 2, 3].map((index) => row(page * 10 + index));

for (const [name, layout] of [
  ['array', undefined],
  ['records', recordsLayout],
] as const) {
  describe(`On full storage, in the ${name} layout,`, () => {
    useMockClock();
    let app: OutboxApp;
    beforeEach(() => void (app = startOutboxApp({ store: { layout } })));

    function read(source, status: number, body?: unknown) {
      jasmine.clock().tick(1);
      const seen = watch<unknown>(source);
      answer(app.http.expectOne({ method: 'GET' }), status, body);
      return seen.values[0];
    }
    const page = (number: number) => app.api.getAll({ params: { page: number } });
    const readPages = (...numbers: number[]) =>
      numbers.forEach((number) => read(page(number), 200, rowsOfPage(number)));
    const storedIds = () => app.store.getAll().map(({ id }) => id);

    function addOffline(api = app.api, length = 400) {
      app.connectivity.workOffline(true);
      return watch(api.add({ name: 'x'.repeat(length) }));
    }

    it('the oldest page gives way to a write, and is then not passed off as cached', () => {
      readPages(1, 2, 3);
      app.mock.fill();
      expect(addOffline().done).toBeTrue();
      expect(storedIds()).toEqual([21, 22, 23, 31, 32, 33]);
      expect(watch(page(1)).values).toEqual([[]]);
      expect(app.api.status().source).toBe('none');
      expect(watch(page(2)).values).toEqual([rowsOfPage(2)]);
    });

    it("it gives way to a new page, and to another service's write", () => {
      readPages(1, 2, 3);
      app.mock.fill();
      read(page(4), 200, [row(41)]);
      expect(storedIds()).toEqual([21, 22, 23, 31, 32, 33, 41]);
      expect(addOffline(widgetService({}, { key: 'other' }).api, 1000).done).toBeTrue();
      expect(storedIds()).toEqual([31, 32, 33, 41]);
    });

    it('the rows of queries that are no longer remembered go first', () => {
      for (let number = 1; number <= 52; number++) readPages(number);
      app.mock.fill();
      expect(addOffline().done).toBeTrue();
      expect(storedIds().slice(0, 2)).toEqual([31, 32]);
    });

    it("a whole list, the app's own rows, edited rows and pending ones never do", async () => {
      read(app.api.getAll(), 200, [row(11)]);
      app.store.add(row(12));
      readPages(1, 2);
      app.store.update(21, { stock: 1 });
      app.connectivity.workOffline(true);
      watch(app.api.patch(22, { stock: 1 }));
      app.mock.fill();
      expect(addOffline(app.api, 50_000).error).toEqual(having({ code: 'quota' }));
      expect(storedIds()).toEqual([11, 12, 21, 22]);
    });

    it('a row stays while a newer page has it too, or once a whole list has', () => {
      readPages(1);
      read(page(2), 200, [row(11)]);
      app.mock.fill();
      expect(addOffline(app.api, 100).done).toBeTrue();
      expect(watch(page(2)).values).toEqual([[row(11)]]);

      app = startOutboxApp({ store: { layout } });
      readPages(1);
      read(app.api.getAll(), 200, rowsOfPage(1));
      app.mock.fill();
      expect(addOffline().error).toEqual(having({ code: 'quota' }));
    });

    it('and with room, a page that has lost a row to ttl is not passed off as whole', () => {
      app = startOutboxApp({ store: { layout, ttl: 1000 } });
      readPages(1);
      jasmine.clock().tick(600);
      read(app.api.getById(11), 200, { ...row(11), stock: 1 });
      expect(read(page(1), 0)).toHaveSize(3);
      jasmine.clock().tick(600);
      expect(read(page(1), 0)).toEqual([]);
      expect(app.api.status().source).toBe('none');
    });
  });
}
