import { heapOf } from '../driver/heap.mjs';
import { LABELS, LAYOUTS } from '../report/contenders.mjs';

const HEAP_SIZE = 10_000;

/** Bytes of JavaScript heap by layout: in use, after its injector is destroyed, and as plain JSON. */
export async function measure(lab) {
  const results = {};
  for (const name of LAYOUTS) {
    const profile = await lab.profile(name);
    const [writer, tab] = [await profile.openTab(), await profile.openTab()];
    const heap = () => heapOf(tab);
    const seed = async (size) => {
      await writer.ask('seed', size);
      const stored = await writer.page.evaluate(() => JSON.stringify(localStorage).length);
      await tab.page.waitForFunction(
        (length) => JSON.stringify(localStorage).length === length,
        stored,
        { polling: 200 },
      );
    };

    // Compiled code is on the heap too, so a small collection has it compiled first.
    await seed(100);
    for (let run = 0; run < 200; run++) {
      await tab.ask('use', 100);
      await tab.ask('close');
    }
    await seed(HEAP_SIZE);

    const empty = await heap();
    await tab.ask('use', HEAP_SIZE);
    const held = (await heap()) - empty;
    await tab.ask('close');
    const left = (await heap()) - empty;
    await tab.ask('holdParsed', HEAP_SIZE);
    results[name] = { held, left, parsed: (await heap()) - empty - left };
    await profile.close();
  }
  return results;
}

export const section = 'speed';

export function targets() {
  return LAYOUTS.flatMap((name) => [
    {
      label: `${LABELS[name]}: heap over parsed rows`,
      atMost: 3,
      samples: (run) => [run[name].held / run[name].parsed],
    },
    {
      label: `${LABELS[name]}: the same after destroy`,
      // The aim is none. The engine's own compiled code moves the heap by up to this much.
      atMost: 0.02,
      samples: (run) => [run[name].left / run[name].parsed],
    },
  ]);
}
