import superjson from 'superjson';
import * as v from 'valibot';
import { z } from 'zod';
import { codesOf, fault, useClock, useMock } from '../storage/spec-support/apps';
import { openValue } from './spec-support/open-value';

describe('The text under a stored signal', () => {
  const READABLE: [text: string, initial: unknown, value: unknown][] = [
    ['dark', 'light', 'dark'],
    ['2031-03-04', '', '2031-03-04'],
    ['false', true, false],
    ['0', 1, 0],
    ['""', 'light', ''],
    ['null', 'light', null],
    ['', 'light', 'light'],
    ['undefined', 'light', 'light'],
    ['\ufeff{\r\n  "a": 1\r\n}\r\n', {}, { a: 1 }],
  ];
  for (const [text, initial, value] of READABLE) {
    it(`gives ${JSON.stringify(value)} for ${JSON.stringify(text)}`, async () => {
      const { mock, errors } = useMock({ value: text });
      expect(openValue(initial)()).toEqual(value);
      expect([await codesOf(errors), mock.snapshot()]).toEqual([[], { value: text }]);
    });
  }

  for (const text of ['dark', '12345', 'true']) {
    it(`is the string ${text} for a schema that accepts only that`, () => {
      useMock({ value: text });
      expect(openValue(null, { schema: z.string().nullable() })()).toBe(text);
    });
  }

  const UNREADABLE: [text: string, initial: unknown, options?: object][] = [
    ['dark', 0],
    ['[object Object]', 'light'],
    ['"da', 'light'],
    ['blue', 'light', { schema: v.picklist(['light', 'dark']) }],
    ['{"a":1}', {}, { codec: superjson }],
    ['1', 0, { version: 2, migrations: { 2: () => JSON.parse('') } }],
  ];
  for (const [text, initial, options] of UNREADABLE) {
    it(`is reported, and set aside by a set, if it is an unusable ${text}`, () => {
      const { mock, errors } = useMock({ value: text });
      const value = openValue(initial, options);
      expect([value(), mock.snapshot()]).toEqual([initial, { value: text }]);
      value.set(initial);
      expect(errors.map(({ key }) => key)).toEqual(['value']);
      expect(mock.snapshot()['value:corrupt']).toBe(text);
    });
  }

  it('stays if there is no room for its copy, until remove()', () => {
    const { mock } = useMock({ value: '{"a":' });
    mock.fill();
    const value = openValue(0);
    expect(() => value.set(1)).toThrowMatching(fault('quota', 'remove()'));
    expect(mock.snapshot()).toEqual({ value: '{"a":' });
    value.remove();
    value.set(1);
    expect(mock.snapshot()).toEqual({ value: '1' });
  });

  it('is checked by the schema and written by the codec', () => {
    useMock();
    const options = { codec: superjson, schema: z.set(z.string()) };
    const seen = openValue(new Set<string>(), options);
    seen.set(new Set(['a']));
    expect(() => seen.set(new Set([1]) as never)).toThrowMatching(fault('invalid'));
    expect(openValue(new Set<string>(), options)()).toEqual(new Set(['a']));
  });

  it('can hold a value that looks like an envelope', () => {
    useMock();
    const lookalike = { '@nes': { version: 9 }, data: 1 };
    openValue({}).set(lookalike);
    expect(openValue({})()).toEqual(lookalike);
  });

  it('is migrated once, and then closed to the older version', async () => {
    const { mock, errors } = useMock({ value: '"dark"' });
    const options = { version: 2, migrations: { 2: (name) => ({ name }) } };
    expect([openValue({}, options)(), openValue({}, options)()]).toEqual([
      { name: 'dark' },
      { name: 'dark' },
    ]);
    const [before, old] = [mock.snapshot(), openValue('light')];
    expect(old()).toBe('light');
    expect(await codesOf(errors)).toEqual(['version']);
    expect(() => old.set('blue')).toThrowMatching(fault('version'));
    expect(old.remove).toThrowMatching(fault('version'));
    expect(mock.snapshot()).toEqual(before);
  });

  it('is migrated in memory if there is no room to store the result', () => {
    const { mock } = useMock({ value: '1' });
    mock.fill();
    expect(openValue(0, { version: 2, migrations: { 2: (old: number) => old + 1 } })()).toBe(2);
    expect(mock.snapshot()).toEqual({ value: '1' });
  });

  describe('with a ttl', () => {
    useClock();

    it('goes that long after the last set', () => {
      const { mock } = useMock();
      const code = openValue('', { ttl: 100 });
      code.set('a');
      jasmine.clock().tick(60);
      code.set('a');
      jasmine.clock().tick(99);
      expect(code()).toBe('a');
      jasmine.clock().tick(1);
      expect([code(), mock.snapshot()]).toEqual(['', {}]);
    });

    it('goes on time while storage cannot be read', () => {
      const { mock } = useMock();
      const code = openValue('', { ttl: 100 });
      code.set('a');
      expect(code()).toBe('a');
      mock.local.getItem.and.throwError('gone');
      jasmine.clock().tick(100);
      expect(code()).toBe('');
    });

    it('goes on opening if its time has passed', () => {
      const { mock } = useMock({ value: '{"@nes":{"expires":1},"data":"a"}' });
      expect([openValue('', { ttl: 100 })(), mock.snapshot()]).toEqual(['', {}]);
    });
  });
});

describe('Text that a string signal refuses', () => {
  it('is not taken for the string itself if it is null, or the work of another codec', async () => {
    const { errors } = useMock({ value: 'null', coded: 'ImRhcm' });
    const codec = {
      stringify: (value) => btoa(JSON.stringify(value)),
      parse: (text) => JSON.parse(atob(text)),
    };
    expect(openValue('light', { schema: z.string() })()).toBe('light');
    expect(openValue('light', { codec }, 'coded')()).toBe('light');
    expect(await codesOf(errors)).toEqual(['corrupt', 'corrupt']);
  });
});
