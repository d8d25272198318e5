import { LABELS, LAYOUTS, PEERS, range } from './contenders.mjs';
import { median } from './median.mjs';
import { typicalCost } from './speed.mjs';
import { table } from './table.mjs';

/** The README's table. Each figure is the range over the runs. */
export function headline({ speed, races }) {
  const kept = (name) => races.map((run) => run[name].fast);
  const milliseconds = (operation) => (name) =>
    speed.map((run) => Number((typicalCost([run], { name, operation }) / 1000).toPrecision(2)));

  return table(
    ['', '`recordsLayout`', 'Array (default)', 'Best peer'],
    [
      row('Writes kept, of 1,000 by two tabs at once', kept, byMedian(kept).at(-1)),
      ...Object.entries({ replace: 'Replacing an entity, ms', open: 'Opening, ms' }).map(
        ([operation, label]) => {
          const times = milliseconds(operation);
          return row(label, times, byMedian(times)[0]);
        },
      ),
    ],
  );
}

/** The peers, from the lowest figure to the highest. */
function byMedian(figuresOf) {
  return PEERS.toSorted((a, b) => median(figuresOf(a)) - median(figuresOf(b)));
}

function row(label, figuresOf, peer) {
  const ours = LAYOUTS.map((name) => range(figuresOf(name)));
  return [label, ...ours, `${range(figuresOf(peer))} (${LABELS[peer]})`];
}
