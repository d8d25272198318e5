import { HttpResponse } from '@angular/common/http';
import { pass, useMockClock, watch } from '../../../http/spec-support/widget-app';
import { Browser, Tab } from '../../spec-support/browser';

for (const webLocks of [true, false]) {
  describe(`A sender that is frozen, ${webLocks ? 'with' : 'without'} Web Locks,`, () => {
    let browser: Browser;
    let sender: Tab;
    useMockClock();
    beforeEach(async () => {
      browser = new Browser(webLocks);
      sender = browser.open();
      watch(sender.api.add({ op: 1 }));
      await browser.catchUp();
    });
    afterEach(() => browser.close());

    const fire = (tab: Tab, type: string) => tab.window.dispatchEvent(new Event(type));
    const sending = () => [...browser.exchanges].map(({ tab }) => browser.tabs.indexOf(tab));
    async function accept(tab: Tab, id: number) {
      const exchange = [...browser.exchanges].find((exchange) => exchange.tab === tab);
      exchange!.end(new HttpResponse({ body: { id, op: id } }));
      await browser.catchUp();
    }
    async function aMoment() {
      await browser.catchUp();
      await pass(200);
    }

    for (const [stop, start] of [
      ['freeze', 'resume'],
      ['pagehide', 'pageshow'],
    ]) {
      it(`hands over at ${stop}, and drops its own request at ${start}`, async () => {
        const other = browser.open();
        await aMoment();
        fire(sender, stop);
        await aMoment();
        expect(sending()).toEqual([0, 1]);
        await accept(other, 1);

        fire(sender, start);
        await aMoment();
        await sender.outbox.flush();
        expect([sending(), sender.outbox.pending()]).toEqual([[], []]);
      });
    }

    it('does not send its request again if no other tab has taken over', async () => {
      const [request] = browser.exchanges;
      watch(sender.api.add({ op: 2 }));
      fire(sender, 'freeze');
      await pass(60_000);
      fire(sender, 'resume');
      await aMoment();
      expect([...browser.exchanges]).toEqual([request]);

      await accept(sender, 1);
      await accept(sender, 2);
      expect(sender.api.entities().map(({ id }) => id)).toEqual([1, 2]);
    });

    it('is passed over if it was waiting for the lock, and sends again once awake', async () => {
      const waiter = browser.open();
      await aMoment();
      fire(waiter, 'freeze');
      await accept(sender, 1);
      watch(sender.api.add({ op: 2 }));
      await aMoment();
      expect(sending()).toEqual([0]);
      await accept(sender, 2);

      fire(waiter, 'resume');
      await aMoment();
      sender.kill();
      watch(waiter.api.add({ op: 3 }));
      await aMoment();
      await accept(waiter, 3);
      expect(waiter.outbox.pending()).toEqual([]);
    });
  });
}
