import { median } from './median.mjs';
import { table } from './table.mjs';

/**
 * A table of figures: for each run the median of its rounds, and their range. A target has a
 * `label`, `samples(run)` with one number a round, and `atLeast` or `atMost` if it has a bound.
 * One with no samples was not measured, and is left out.
 */
export function targetTable(targets, runs) {
  const rows = targets
    .filter(({ samples }) => samples(runs[0]).length)
    .map((target) => {
      const samples = runs.map(target.samples);
      const verdict = verdictOf(target, samples.map(median));
      return [target.label, boundOf(target), ...samples.map(describe), verdict];
    });
  const runNames = runs.map((_, index) => `Run ${index + 1}`);
  return rows.length ? table(['', 'Target', ...runNames, 'Result'], rows) : '';
}

/** Divides each round's sample by the other's of the same round, which met the same load. */
export function ratios(dividends, divisors) {
  return divisors.length ? dividends.map((dividend, round) => dividend / divisors[round]) : [];
}

function boundOf({ atLeast, atMost }) {
  if (atLeast !== undefined) return `≥ ${atLeast}`;
  return atMost === undefined ? '' : `≤ ${atMost}`;
}

function verdictOf(target, medians) {
  if (!boundOf(target)) return '';
  const { atLeast = -Infinity, atMost = Infinity } = target;
  const met = medians.filter((value) => value >= atLeast && value <= atMost).length;
  if (met === medians.length) return 'met';
  return met ? `**missed in ${medians.length - met} of ${medians.length}**` : '**missed**';
}

function describe(samples) {
  const middle = rounded(median(samples));
  if (samples.length === 1) return middle;
  return `${middle} (${rounded(Math.min(...samples))}–${rounded(Math.max(...samples))})`;
}

function rounded(value) {
  const maximumFractionDigits = [100, 10].filter((limit) => Math.abs(value) < limit).length;
  return value.toLocaleString('en', { maximumFractionDigits, signDisplay: 'negative' });
}
