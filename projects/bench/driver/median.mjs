export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median of each field that the samples have a number in. */
export function medians(samples) {
  const fields = Object.keys(samples[0]).filter((field) => samples[0][field] !== undefined);
  return Object.fromEntries(
    fields.map((field) => [field, median(samples.map((one) => one[field]))]),
  );
}
