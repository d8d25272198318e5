export const LABELS = {
  records: 'Records layout',
  array: 'Array layout',
  byHand: 'By hand',
  webstorage: 'ngx-webstorage',
  tanstack: 'TanStack DB',
  rxdb: 'RxDB',
  raw: 'Raw keys',
};

export const CONTENDERS = Object.keys(LABELS);
export const LAYOUTS = ['records', 'array'];
export const PEERS = ['byHand', 'webstorage', 'tanstack', 'rxdb'];

/** A number with three significant digits. */
export const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** The least and the greatest of some numbers, or one figure if they look the same. */
export function range(values) {
  const least = figure(Math.min(...values));
  const greatest = figure(Math.max(...values));
  return least === greatest ? least : `${least} to ${greatest}`;
}
