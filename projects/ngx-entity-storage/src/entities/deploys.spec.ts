import { recordsLayout } from 'ngx-entity-storage';
import { codesOf, fault, useMock } from '../storage/spec-support/apps';
import { bolt, nut, openStore } from './spec-support/stores';

describe('A deploy that brings records and a new version together', () => {
  const deploy = { layout: recordsLayout, version: 2 };
  const migrations = { 2: ({ name, ...rest }) => ({ ...rest, title: name }) };

  it('is safe from an old tab, which no longer finds its array', () => {
    useMock({ items: [bolt] });
    const [old, store] = [openStore(), openStore({ ...deploy, migrations })];
    old.getAll();
    store.update(1, { stock: 50 });

    expect(() => old.add(bolt)).toThrowMatching(fault('version'));
    expect(() => old.setAll([nut, bolt])).toThrowMatching(fault('version'));
    expect(store.getAll()).toEqual([{ id: 1, title: 'bolt', stock: 50 }]);
  });

  it('is not held up by a row that is no object', async () => {
    const { mock, errors } = useMock({ items: [bolt, null] });
    expect(openStore({ ...deploy, migrations }).getAll()).toEqual([{ id: 1, title: 'bolt' }]);
    expect(mock.snapshot()['items']).toBe('[null]');
    expect(new Set(await codesOf(errors))).toEqual(new Set(['corrupt'] as const));
  });

  it('is warned if it names migrations but no version', () => {
    useMock();
    const warn = spyOn(console, 'warn');
    openStore({ migrations });
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining('no version'));
  });
});
