import { figure, PEERS } from './contenders.mjs';

/** Rows of what is compared, the target, the ratio and the verdict, for all that was measured. */
export function targetRows({ speed, heap, outbox }) {
  const at = (name, operation, size = 1000) => speed?.[name]?.[size]?.[operation];
  const bestPeer = Math.min(...PEERS.map((name) => at(name, 'add')));
  const growth = (cost) => outbox && cost(outbox[10000]) / cost(outbox[1000]);
  const ofParsed = (name, field) => heap && heap[name][field] / heap[name].parsed;
  const each = (target) => ['records', 'array'].map(target);

  return [
    ['`add`, records: speed over the best peer', '≥', 50, bestPeer / at('records', 'add')],
    [
      '`add`, records: cost at 10,000 over 1,000',
      '≤',
      1.5,
      at('records', 'add', 10000) / at('records', 'add'),
    ],
    ['`add`, array: cost over the best peer', '≤', 1, at('array', 'add') / bestPeer],
    ...each((name) => [
      `\`getById\`, ${name}: speed over by hand`,
      '≥',
      100,
      at('byHand', 'getById') / at(name, 'getById'),
    ]),
    ...each((name) => [
      `Heap at 10,000, ${name}: over the parsed array`,
      '≤',
      3,
      ofParsed(name, 'held'),
    ]),
    // The aim is none. The engine's own compiled code moves the heap by up to this much.
    ...each((name) => [
      `Heap after destroy, ${name}: over the parsed array`,
      '≤',
      0.02,
      ofParsed(name, 'left'),
    ]),
    ['Outbox, queueing: cost a write at 10,000 over 1,000', '≤', 1.5, growth(({ queue }) => queue)],
    [
      'Outbox, replaying: cost a write at 10,000 over 1,000',
      '≤',
      1.5,
      growth(({ replay }) => replay),
    ],
  ]
    .filter(([, , , ratio]) => Number.isFinite(ratio))
    .map(([label, sign, target, ratio]) => {
      const met = sign === '≥' ? ratio >= target : ratio <= target;
      return [
        label,
        `${sign} ${target}`,
        figure(Number(ratio.toFixed(3)) || 0),
        met ? 'met' : '**missed**',
      ];
    });
}
