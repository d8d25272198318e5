import superjson from 'superjson';
import { z } from 'zod';
import { openStore } from '../../entities/spec-support/stores';
import { useMock } from '../../storage/spec-support/apps';
import { openValue } from '../../values/spec-support/open-value';

describe('A Date that will come back as text', () => {
  const due = new Date(0);
  let warn: jasmine.Spy;
  beforeEach(() => {
    useMock();
    warn = spyOn(console, 'warn');
  });

  it('is named once in a value, however many signals and items there are', () => {
    const value = openValue<object>({});
    value.set({ lines: [{ due }] });
    value.set({ lines: [{}, { due }] });
    openValue<object>({}).set({ lines: [{ due }] });
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringMatching(/^"value": value.lines.0.due /));
  });

  it('is named once in entities', () => {
    openStore().addMany([1, 2].map((id) => ({ id, due })));
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringMatching(/^"items": value.due .*schema/));
  });

  it('is not named where a schema or a codec revives it', () => {
    openValue({ due }, { schema: z.object({ due: z.coerce.date() }) }).set({ due });
    openValue({ due }, { codec: superjson }, 'other').set({ due });
    expect(warn).not.toHaveBeenCalled();
  });
});
