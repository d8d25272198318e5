import { LABELS, LAYOUTS, PEERS } from './contenders.mjs';
import { median, withRange } from './median.mjs';
import { allCosts } from './speed.mjs';
import { table } from './table.mjs';

/** The README's table. Each figure is a median with its range. */
export function headline({ speed, races }) {
  const kept = (name) => races.flatMap((run) => run[name].fast);
  const milliseconds = (operation) => (name) =>
    allCosts(speed, { name, operation }).map((cost) => cost / 1000);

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
  const ours = LAYOUTS.map((name) => withRange(figuresOf(name)));
  return [label, ...ours, `${LABELS[peer]}: ${withRange(figuresOf(peer))}`];
}
