import { codesOf, fault } from '../../storage/spec-support/apps';
import { describeContract } from '../spec-support/contract';
import { bolt, idsOf, nut, washer } from '../spec-support/stores';

describeContract('What is already stored', (world) => {
  function openOn(text: string) {
    world.storage.setItem('items', text);
    return world.open();
  }
  const storedText = () => Object.values(world.snapshot()).join('\n');

  for (const text of ['', 'null', 'undefined']) {
    it(`is an empty list if it is '${text}'`, async () => {
      const store = openOn(text);
      expect(store.getAll()).toEqual([]);
      store.add(bolt);
      expect(world.reload()).toEqual([bolt]);
      expect(world.storage.getItem('items:corrupt')).toBeNull();
      expect(await codesOf(world.errors)).toEqual([]);
    });
  }

  const indented = JSON.stringify([bolt, nut], null, 2);
  const forms = {
    'a lone entity': [JSON.stringify(bolt), [bolt]],
    'indented, with CRLF': [`${indented.replaceAll('\n', '\r\n')}\r\n`, [bolt, nut]],
    'behind a byte-order mark': [`\ufeff${indented}`, [bolt, nut]],
  } as const;
  for (const [form, [text, items]] of Object.entries(forms)) {
    it(`is read if it is ${form}`, async () => {
      const store = openOn(text);
      expect(store.getAll()).toEqual([...items]);
      store.add(washer);
      expect(world.reload()).toEqual([...items, washer]);
      expect(await codesOf(world.errors)).toEqual([]);
    });
  }

  for (const text of ['[object Object]', '[{"id":1,"na', '42', 'false', '{}', '"[{}]"']) {
    it(`is reported, and survives the next write, if it is ${text}`, async () => {
      const store = openOn(text);
      expect(store.getAll()).toEqual([]);
      expect(await codesOf(world.errors)).toEqual(['corrupt']);
      expect(world.errors[0].key).toBe('items');
      expect(world.errors[0].message).toMatch(/"items".*(cannot be parsed \(.+\)|not a list)/);
      store.add(bolt);
      expect(world.reload()).toEqual([bolt]);
      expect(Object.values(world.snapshot())).toContain(text);
    });
  }

  it('is set aside by clear() if unreadable, and never over an earlier copy', () => {
    for (const text of ['[first', '[second', '[first']) openOn(text).clear();
    expect(world.snapshot()).toEqual({ 'items:corrupt': '[first', 'items:corrupt:2': '[second' });
  });

  it('hides only its bad rows, which stay through writes to others', async () => {
    const store = openOn('[{"id":1},null,{"name":"no id"},{"id":2}]');
    expect(idsOf(store.getAll())).toEqual([1, 2]);
    expect(new Set(await codesOf(world.errors))).toEqual(new Set(['corrupt']));
    expect(world.errors.length).toBeGreaterThanOrEqual(2);
    store.add({ id: 3 });
    store.remove(1);
    expect(idsOf(world.reload())).toEqual([2, 3]);
    store.setAll([{ id: 4 }]);
    expect(world.storage.getItem('items')).toContain('null,{"name":"no id"}');
    store.clear();
    expect(world.snapshot()).toEqual({ 'items:corrupt': '[null,{"name":"no id"}]' });
  });

  const twice = '[{"id":1,"v":"a"},{"id":"1","v":"b"}]';

  it('gives the later of two rows with one id, and reports the other', async () => {
    expect(openOn(twice).getAll()).toEqual([{ id: '1', v: 'b' }]);
    expect(await codesOf(world.errors)).toEqual(['corrupt']);
    expect(world.errors[0].message).toContain('twice');
  });

  for (const call of ['remove', 'setAll'] as const) {
    it(`does not bring back a duplicate after ${call}`, () => {
      const store = openOn(twice);
      if (call === 'remove') store.remove(1);
      else store.setAll([]);
      expect([store.getAll(), world.reload()]).toEqual([[], []]);
      expect(storedText()).toContain('{"id":1,"v":"a"}');
    });
  }

  it('sets a hidden row aside when its id is written or removed, so it cannot return', () => {
    world.storage.setItem('items', '[{"id":1,"name":5},{"id":2,"name":6}]');
    const schema = (value): value is typeof bolt => typeof value.name === 'string';
    const strict = world.open({ schema });
    strict.add(bolt);
    strict.remove(2);
    expect(world.reload()).toEqual([bolt]);
    expect(world.storage.getItem('items:corrupt')).toBe('[{"id":1,"name":5}]');
    expect(world.storage.getItem('items:corrupt:2')).toBe('[{"id":2,"name":6}]');
  });

  it('is left alone by every write if a newer version wrote it', async () => {
    world.open({ version: 2 }).add(bolt);
    const [before, old] = [world.snapshot(), world.open()];
    expect(old.getAll()).toEqual([]);
    expect(await codesOf(world.errors)).toEqual(['version']);
    expect(() => old.add(nut)).toThrowMatching(fault('version'));
    expect(() => old.update(1, {})).toThrowMatching(fault('version'));
    expect(() => old.remove(1)).toThrowMatching(fault('version'));
    expect(() => old.setAll([])).toThrowMatching(fault('version'));
    expect(() => old.clear()).toThrowMatching(fault('version'));
    expect(world.snapshot()).toEqual(before);
  });
});
