import { provideLocalStorage, withNamespace } from 'ngx-entity-storage';
import { bolt, idsOf, nut } from '../../entities/spec-support/stores';
import { useSite } from '../spec-support/databases';
import { LAYOUT_1, LAYOUT_1_LOCAL } from '../spec-support/layout-1';

describe('The layout in IndexedDB', () => {
  const site = useSite('IndexedDB');

  it('opens as the first release stored it', async () => {
    for (const [key, text] of LAYOUT_1) await site.raw.put(key, text);
    for (const [key, text] of Object.entries(LAYOUT_1_LOCAL)) localStorage.setItem(key, text);
    const store = await site.open({ moveFromLocalStorage: true });
    await store.add({ id: 7 });
    expect(idsOf(await site.reload())).toEqual([1, 'b', 3, 4, 5, 7]);
    const asAnn = [provideLocalStorage(withNamespace('ann'))];
    expect(await site.reload({ version: 2 }, asAnn)).toEqual([{ id: 6 }]);
    // The row that was moved and then removed is set aside.
    expect(site.app.errors.map(({ message }) => message)).toEqual([
      jasmine.stringContaining('ids moved, which is set aside'),
    ]);
    expect(localStorage.length).toBe(0);
  });

  it('is written as the docs say', async () => {
    await site.create({ version: 2 }).addMany([bolt, nut]);
    expect(await site.raw.entries()).toEqual([
      [['', 'items', 'head'], jasmine.stringMatching(/^\[\{"stamp":"\w+\.1","pages":\[0\]\}\]$/)],
      [['', 'items', 'page', 0], `{"@nes":{"version":2},"data":${JSON.stringify([bolt, nut])}}`],
    ]);
  });
});
