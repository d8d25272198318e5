import { bolt, describeLayouts } from '../../entities/spec-support/stores';
import { codesOf, useMock } from '../spec-support/apps';

describeLayouts('Storage that starts to fail', (open) => {
  it('is reported once for each spell, so that a page that reads does not render for ever', async () => {
    const { mock, errors } = useMock({ items: [bolt] });
    const store = open();
    const read = () => expect([store.getAll(), store.getById(1)]).toEqual([[bolt], bolt]);
    read();

    for (const spells of [1, 2]) {
      mock.local.getItem.and.throwError('gone');
      read();
      read();
      expect(await codesOf(errors)).toEqual(Array(spells).fill('unavailable'));
      mock.local.getItem.and.callThrough();
      read();
    }
  });
});
