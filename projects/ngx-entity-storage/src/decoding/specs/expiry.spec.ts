import { bolt, change, describeLayouts, Item, nut } from '../../entities/spec-support/stores';
import { codesOf, collect, useClock, useMock } from '../../storage/spec-support/apps';

describeLayouts('An entity with a ttl', (open) => {
  useClock();
  const tick = (milliseconds: number) => jasmine.clock().tick(milliseconds);
  /** Time passes and no timer fires, as in a laptop's sleep. */
  const sleep = (milliseconds: number) =>
    jasmine.clock().mockDate(new Date(Date.now() + milliseconds));

  it('vanishes that long after its own last write, and frees its space', () => {
    const { mock } = useMock();
    const store = open({ ttl: 100 });
    store.addMany([bolt, nut]);
    const changes = collect(store.changes$);
    tick(60);
    store.add(bolt);
    tick(39);
    expect(store.getAll()).toEqual([bolt, nut]);
    tick(1);
    expect(changes).toEqual([change({ removed: [nut] })]);
    expect(JSON.stringify(mock.snapshot())).not.toContain('nut');
    tick(60);
    expect([store.entities(), mock.snapshot()]).toEqual([[], {}]);
  });

  it('vanishes on time while storage cannot be read, and then leaves storage in peace', () => {
    const { mock } = useMock();
    const store = open({ ttl: 100 });
    store.add(bolt);
    const changes = collect(store.changes$);
    mock.local.getItem.and.throwError('gone');
    tick(100);
    expect([store.entities(), changes]).toEqual([[], [change({ removed: [bolt] })]]);
    mock.local.getItem.calls.reset();
    tick(1000);
    expect(mock.local.getItem).not.toHaveBeenCalled();
  });

  it('has its space freed in one attempt, and a failure reported once', async () => {
    const { mock, errors } = useMock();
    open({ ttl: 100 }).add(bolt);
    mock.local.removeItem.and.throwError('gone');
    tick(1000);
    expect(await codesOf(errors)).toEqual(['unavailable']);
  });

  it('has its space freed if it has expired by the time that this tab hears of it', () => {
    const { mock } = useMock();
    open({ ttl: 100 }).add(bolt);
    const stored = Object.entries(mock.snapshot());
    tick(100);
    for (const [key, text] of stored) mock.otherTab().setItem(key, text);
    tick(1);
    expect(mock.snapshot()).toEqual({});
  });

  it('leaves the page when that is shown again after a sleep', () => {
    useMock();
    const store = open({ ttl: 100 });
    store.add(bolt);
    expect(store.entities()).toEqual([bolt]);
    sleep(100);
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
    expect(store.entities()).toEqual([]);
  });

  it('is gone at the next read or write even if no timer fired', () => {
    useMock();
    const store = open({ ttl: 100 });
    store.addMany([bolt, nut]);
    sleep(100);
    expect(store.update(2, {})).toBeNull();
    store.addMany([nut, bolt]);
    expect(open().getAll()).toEqual([nut, bolt]);
    sleep(100);
    expect(store.getById(1)).toBeNull();
  });

  it('is removed on opening, also from full storage', () => {
    const { mock } = useMock();
    open({ ttl: 100 }).add(bolt);
    open({ ttl: 500 }).add(nut);
    mock.fill();
    sleep(100);
    expect(open({ ttl: 100 }).getAll()).toEqual([nut]);
    expect(JSON.stringify(mock.snapshot())).not.toContain('bolt');
  });

  it('counts from the first opening if it was stored without one', () => {
    useMock({ items: [bolt] });
    open({ ttl: 100 }).getAll();
    sleep(99);
    expect(open({ ttl: 100 }).getAll()).toEqual([bolt]);
    sleep(1);
    expect(open({ ttl: 100 }).getAll()).toEqual([]);
  });

  it('gets no longer life from a migration', () => {
    useMock();
    open({ ttl: 100 }).add(bolt);
    sleep(60);
    const store = open({ ttl: 100, version: 2, migrations: { 2: (row) => row } });
    expect(store.getAll()).toEqual([bolt]);
    sleep(40);
    expect(store.getAll()).toEqual([]);
  });

  it('takes no hidden row with it, and lets no duplicate return', () => {
    const { mock } = useMock({ items: [{ id: 1, name: 'first' }, { id: 1, name: 5 }, bolt, null] });
    const schema = (value): value is Item => typeof value?.name === 'string';
    open({ ttl: 100, schema }).getAll();
    tick(100);
    expect(open({ schema }).getAll()).toEqual([]);
    for (const text of ['"first"', '"name":5', 'null']) {
      expect(Object.values(mock.snapshot()).join()).toContain(text);
    }
  });
});
