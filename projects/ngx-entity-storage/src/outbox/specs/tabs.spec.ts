import { HttpErrorResponse, HttpResponse } from '@angular/common/http';
import { having, pass, settle, useMockClock, watch } from '../../http/spec-support/widget-app';
import { Browser, Tab } from '../spec-support/browser';

for (const webLocks of [true, false]) {
  describe(`Two tabs ${webLocks ? 'with' : 'without'} Web Locks`, () => {
    let browser: Browser;
    let sender: Tab;
    let other: Tab;
    useMockClock();
    beforeEach(async () => {
      browser = new Browser(webLocks);
      [sender, other] = [browser.open(), browser.open()];
      watch(sender.api.add({ op: 1 }));
      await browser.catchUp();
    });
    afterEach(() => browser.close());

    async function respond(answer: unknown) {
      expect(browser.exchanges.size).toBe(1);
      const [exchange] = browser.exchanges;
      exchange.end(answer);
      await settle();
      return exchange;
    }
    const created = (id: number) => new HttpResponse({ body: { id, op: id, stamp: 'server' } });

    it("give a waiting caller the server's entity, whichever tab sent the write", async () => {
      const events = watch(other.outbox.events$);
      const seen = watch(other.api.add({ op: 2 }));
      await browser.catchUp();
      await respond(created(1));
      expect((await respond(created(2))).tab).toBe(sender);
      await browser.catchUp();
      expect(seen.values).toEqual([having({ id: 2, stamp: 'server' })]);
      expect(events.values.map(({ type }) => type)).toEqual(['queued', 'sent', 'sent']);
      expect(other.api.entities()).toEqual(sender.api.entities());
    });

    it('give a waiting caller its rejection, and its tab discards the write', async () => {
      const seen = watch(other.api.add({ op: 2 }));
      await browser.catchUp();
      await respond(created(1));
      await respond(new HttpErrorResponse({ status: 422, error: 'no' }));
      expect(sender.outbox.failed().length).toBe(1);
      await browser.catchUp();
      expect(seen.error).toEqual(jasmine.any(HttpErrorResponse));
      expect(seen.error).toEqual(having({ status: 422, error: 'no' }));
      expect([sender.outbox.failed(), other.outbox.failed()]).toEqual([[], []]);
    });

    it('do not resend an accepted write, though storage still shows it as pending', async () => {
      await respond(created(1));
      await pass(1000);
      expect(browser.exchanges.size).toBe(0);
      expect(other.outbox.pending()).toEqual([]);
    });

    it('share a pause', async () => {
      await respond(new HttpErrorResponse({ status: 401 }));
      await pass(1000);
      expect(browser.exchanges.size).toBe(0);
      expect([sender.outbox.paused(), other.outbox.paused()]).toEqual([true, true]);
    });

    for (const [method, seconds] of [
      ['POST', 120],
      ['PATCH', 8],
    ] as const) {
      it(`take over from a sender that is silent for ${seconds} s after its ${method}`, async () => {
        if (method === 'PATCH') {
          await respond(created(1));
          watch(sender.api.patch(1, { op: 2 }));
          await browser.catchUp();
        }
        const [first] = browser.exchanges;
        sender.frozen = true;
        for (let second = 1; second < seconds; second++) await pass(1000);
        expect([...browser.exchanges]).toEqual([first]);
        for (let second = 0; second < 3; second++) await pass(1000);

        const second = [...browser.exchanges].find(({ tab }) => tab === other)!;
        expect(second.request.headers.get('Idempotency-Key')).toBe(
          first.request.headers.get('Idempotency-Key'),
        );
        second.end(created(1));
        await browser.catchUp();
        sender.frozen = false;
        first.end(created(1));
        await browser.catchUp();
        await sender.outbox.flush();
        expect([browser.exchanges.size, sender.outbox.pending()]).toEqual([0, []]);
      });
    }

    if (webLocks) {
      it('never take the lock from an older release, which answers no message', async () => {
        await respond(created(1));
        const oldTab = browser.locks.managerFor({ frozen: true });
        void oldTab.request('@nes/outbox:', {}, () => new Promise(() => undefined));
        watch(other.api.add({ op: 2 }));
        for (let second = 0; second < 30; second++) await pass(1000);
        expect(browser.exchanges.size).toBe(0);
      });
    }

    it('hand over only when the sender is gone, and resend under the same key', async () => {
      for (let second = 0; second < 20; second++) await pass(1000);
      const [first] = browser.exchanges;
      expect(browser.exchanges.size).toBe(1);
      sender.kill();
      // A lease cannot tell a tab that was killed from one that is silent.
      await pass(webLocks ? 0 : 120_001);
      const second = await respond(created(1));
      expect(second.tab).toBe(other);
      expect(second.request.headers.get('Idempotency-Key')).toBe(
        first.request.headers.get('Idempotency-Key'),
      );
    });
  });
}
