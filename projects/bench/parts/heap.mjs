import { figure, LABELS, LAYOUTS } from '../report/contenders.mjs';
import { median } from '../report/median.mjs';
import { table } from '../report/table.mjs';
import { targetTable } from '../report/targets.mjs';

const HEAP_SIZE = 10_000;

/** Bytes of JavaScript heap by layout: in use, after its injector is destroyed, and as plain JSON. */
export async function measure(lab) {
  const results = {};
  for (const name of LAYOUTS) {
    const profile = await lab.profile(name);
    const [writer, tab] = [await profile.openTab(), await profile.openTab()];
    const devtools = await tab.page.context().newCDPSession(tab.page);
    const heap = async () => {
      for (let pass = 0; pass < 3; pass++) await devtools.send('HeapProfiler.collectGarbage');
      return (await devtools.send('Runtime.getHeapUsage')).usedSize;
    };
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

export function report(runs) {
  const kB = (name, field) => figure(median(runs.map((run) => run[name][field])) / 1000);
  const rows = LAYOUTS.map((name) => [
    LABELS[name],
    kB(name, 'parsed'),
    kB(name, 'held'),
    kB(name, 'left'),
  ]);
  const targets = LAYOUTS.flatMap((name) => [
    {
      label: `${LABELS[name]}: in use, over the parsed array`,
      atMost: 3,
      samples: (run) => [run[name].held / run[name].parsed],
    },
    {
      label: `${LABELS[name]}: after destroy, over the parsed array`,
      // The aim is none. The engine's own compiled code moves the heap by up to this much.
      atMost: 0.02,
      samples: (run) => [run[name].left / run[name].parsed],
    },
  ]);
  const head = ['kB', 'The parsed array', 'In use', 'After destroy'];
  return `${table(head, rows)}\n\n${targetTable(targets, runs)}`;
}
