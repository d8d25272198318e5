import { RACES } from '../driver/race.mjs';
import { figure, LABELS, LAYOUTS, PEERS } from './contenders.mjs';
import { targetRows } from './targets.mjs';

const OPERATIONS = {
  firstOpen: 'Open, cold',
  open: 'Open',
  openShared: 'Open to `entities()`',
  add: '`add`',
  remove: '`remove`',
  getById: '`getById`',
  getAll: '`getAll`',
  otherTab: "Another tab's change",
};

function table(head, rows) {
  const rule = head.map((_, column) => (column ? '--:' : '---'));
  return [head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function speedTable(speed, size) {
  const names = Object.keys(speed).filter((name) => speed[name][size]);
  const rows = Object.entries(OPERATIONS).map(([operation, label]) => {
    const cost = (name) => speed[name]?.[size]?.[operation];
    const ours = Math.min(...LAYOUTS.map(cost));
    const cell = (name) => {
      if (cost(name) === undefined) return '';
      return PEERS.includes(name) && cost(name) < ours
        ? `**${figure(cost(name))}**`
        : figure(cost(name));
    };
    return [label, ...names.map(cell)];
  });
  const head = [`µs, ${figure(Number(size))} entities`, ...names.map((name) => LABELS[name])];
  const notes = Object.keys(speed)
    .filter((name) => !speed[name][size])
    .map((name) => `${LABELS[name]} has no room for this many.`);
  const parse = speed.array?.[size]?.parse;
  if (parse) notes.push(`\`JSON.parse\` of the array takes ${figure(parse)} µs.`);
  return `${table(head, rows)}\n\n${notes.join(' ')}`;
}

/** Markdown for each part that was measured, by the name of its place in docs/performance.md. */
export function sections(results) {
  const { machine, speed, races, heap, outbox } = results;
  const rows = (part, cells) =>
    Object.entries(part).map(([name, row]) => [
      LABELS[name] ?? figure(Number(name)),
      ...cells(row),
    ]);
  const { fast, paced } = RACES;
  return {
    machine,
    speed:
      speed &&
      Object.keys(Object.values(speed)[0])
        .map((size) => speedTable(speed, size))
        .join('\n\n'),
    races:
      races &&
      table(
        [
          'Writes kept',
          `Of ${figure(2 * fast.count)}, at full speed`,
          `Of ${2 * paced.count}, ${paced.pause} ms apart on average`,
        ],
        rows(races, (row) => [figure(row.fast), figure(row.paced)]),
      ),
    heap:
      heap &&
      table(
        ['kB', 'The parsed array', 'In use', 'After destroy'],
        rows(heap, ({ parsed, held, left }) =>
          [parsed, held, left].map((bytes) => figure(bytes / 1000)),
        ),
      ),
    outbox:
      outbox &&
      table(
        ['Writes', 'µs to queue one', 'µs to replay one'],
        rows(outbox, ({ queue, replay }) => [figure(queue), figure(replay)]),
      ),
    targets: table(['Ratio', 'Target', 'Measured', 'Result'], targetRows(results)),
  };
}
