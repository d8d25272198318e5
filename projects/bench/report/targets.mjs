import { median, withRange } from './median.mjs';
import { table } from './table.mjs';

/**
 * The rows of a table of targets. A target has a `label`, `samples(run)` with one number a round,
 * and `atLeast` or `atMost` if it has a bound. One with no samples was not measured, and is left out.
 */
export function targetRows(targets, runs) {
  return targets.flatMap((target) => {
    const samples = runs.flatMap(target.samples);
    if (samples.length === 0) return [];
    const { label, atLeast = -Infinity, atMost = Infinity } = target;
    const isMet = median(samples) >= atLeast && median(samples) <= atMost;
    const measured = withRange(samples);
    return [[label, boundOf(target), isMet ? measured : `**${measured}, missed**`]];
  });
}

export function targetTable(rows) {
  return rows.length > 0 ? table(['', 'Target', 'Measured'], rows) : '';
}

/** Divides each round's sample by the other's of the same round, which met the same load. */
export function ratios(dividends, divisors) {
  return divisors.length ? dividends.map((dividend, round) => dividend / divisors[round]) : [];
}

function boundOf({ atLeast, atMost }) {
  if (atLeast !== undefined) return `≥${atLeast}`;
  return atMost === undefined ? '' : `≤${atMost}`;
}
