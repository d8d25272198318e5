export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A number with three significant digits, and no more than three after the point. */
export function figure(value) {
  return (Number(value.toPrecision(3)) || 0).toLocaleString('en', { signDisplay: 'negative' });
}

/** The median of some numbers, with their range unless they all look the same. */
export function withRange(numbers) {
  const [least, greatest] = [Math.min(...numbers), Math.max(...numbers)].map(figure);
  const middle = figure(median(numbers));
  return least === greatest ? middle : `${middle} (${least}–${greatest})`;
}
