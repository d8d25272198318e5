import fc from 'fast-check';
import { createFakeStorage, FakeStorageArea } from 'ngx-entity-storage/fake';
import {
  anyOperation,
  contentsOf,
  IS_WEBKIT,
  latin1Operation,
  outcomeOf,
} from './spec-support/storage-operations';

const SEED = 20_261_221;
const BROWSER_UNITS = 5_242_880;
const BALLAST = 'ballast';
const END = 'end of run';
const operations = fc.array(anyOperation, { maxLength: 40, size: 'max' });
// WebKit charges more for other text, as a spec below shows.
const equallyCharged = IS_WEBKIT
  ? fc.array(latin1Operation, { maxLength: 40, size: 'max' })
  : operations;

/** Everything but the ballast, whose megabytes would make each comparison slow. */
const itemsOf = (storage: Storage) => contentsOf(storage, BALLAST);

/** The `storage` events that reach `target` until the one that marks the end of a run. */
function eventsUntilEnd(target: EventTarget, storage: Storage) {
  return new Promise((resolve) => {
    const seen: unknown[] = [];
    const listener = (event) => {
      if (event.storageArea !== storage) return;
      const { type, key, oldValue, newValue, url, bubbles, cancelable } = event;
      seen.push({ type, key, oldValue, newValue, url, bubbles, cancelable });
      if (key !== END) return;
      target.removeEventListener('storage', listener);
      resolve(seen);
    };
    target.addEventListener('storage', listener);
  });
}

for (const type of ['localStorage', 'sessionStorage'] as const) {
  describe(`The fake beside the browser's ${type}`, () => {
    const real = window[type];
    beforeEach(() => real.clear());
    afterEach(() => real.clear());

    function runOnBoth(steps, fake: Storage) {
      return steps.map((step) => {
        const outcome = outcomeOf(step, real);
        const same = (a, b) => {
          if (fc.stringify(a) === fc.stringify(b)) return;
          throw new Error(`${step}: browser ${fc.stringify(a)}, fake ${fc.stringify(b)}`);
        };
        same(outcome, outcomeOf(step, fake));
        same(itemsOf(real), itemsOf(fake));
        return outcome.threw;
      });
    }

    it('gives the same results and errors', () => {
      const errors = new Set();
      const property = fc.property(operations, (steps) => {
        real.clear();
        for (const error of runOnBoth(steps, createFakeStorage())) errors.add(error);
      });

      fc.assert(property, { seed: SEED, numRuns: 300 });
      expect(errors).toEqual(new Set([undefined, 'TypeError']));
    });

    it('runs out of room at the same character', () => {
      const errors = new Set();
      const property = fc.property(fc.nat(40), equallyCharged, (room, steps) => {
        const fake = createFakeStorage();
        const ballast = 'x'.repeat(BROWSER_UNITS - BALLAST.length - room);
        real.clear();
        for (const storage of [real, fake]) storage.setItem(BALLAST, ballast);
        const lastCharacter = [room, room - 1].map((length) => ({
          run: (storage) => storage.setItem('a', 'x'.repeat(Math.max(0, length))),
        }));
        for (const error of runOnBoth([...lastCharacter, ...steps], fake)) errors.add(error);
      });

      fc.assert(property, { seed: SEED, numRuns: 12 });
      expect(errors).toContain('QuotaExceededError');
    });

    it('charges text beyond Latin-1 the same, where only WebKit charges double', () => {
      const longestValue = (storage: Storage) => {
        storage.setItem(BALLAST, 'x'.repeat(BROWSER_UNITS - BALLAST.length - 'a'.length - 100));
        const fits = (length) =>
          !outcomeOf({ run: (s) => s.setItem('a', '’'.padEnd(length, 'x')) }, storage).threw;
        return [101, 100, 51, 50].find(fits);
      };

      expect(longestValue(createFakeStorage())).toBe(100);
      expect(longestValue(real)).toBe(IS_WEBKIT ? 50 : 100);
    });

    it('refuses to prevent extensions, which only WebKit allows', () => {
      // A frame's own storage object, since this cannot be undone.
      const frame = document.body.appendChild(document.createElement('iframe'));
      const allowed = Reflect.preventExtensions(frame.contentWindow![type]);
      frame.remove();

      expect(Reflect.preventExtensions(createFakeStorage())).toBeFalse();
      expect(allowed).toBe(IS_WEBKIT);
    });

    it('sends the same events to another document', async () => {
      const frame = document.body.appendChild(document.createElement('iframe'));
      const other = frame.contentWindow!;
      const settle = (write) => Promise.all([eventsUntilEnd(other, other[type]), write()]);
      const property = fc.asyncProperty(operations, async (steps) => {
        real.clear();
        // Events for earlier writes may still be on their way.
        await settle(() => real.setItem(END, 'start'));
        await settle(() => real.removeItem(END));
        const area = new FakeStorageArea();
        const target = new EventTarget();
        const fake = area.openTab();
        const heard = [
          eventsUntilEnd(other, other[type]),
          eventsUntilEnd(target, area.openTab(target)),
        ];
        runOnBoth(steps, fake);
        for (const storage of [real, fake]) {
          storage.clear();
          storage.setItem(END, '');
        }
        const [realEvents, fakeEvents] = await Promise.all(heard);
        expect(fakeEvents).withContext(steps.join('\n')).toEqual(realEvents);
      });

      await fc.assert(property, { seed: SEED, numRuns: 60 }).finally(() => frame.remove());
    });
  });
}
