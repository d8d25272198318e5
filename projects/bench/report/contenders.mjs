export const LABELS = {
  records: 'Records layout',
  array: 'Array layout',
  byHand: 'By hand',
  webstorage: 'ngx-webstorage',
  tanstack: 'TanStack DB',
  rxdb: 'RxDB',
  raw: 'Raw keys',
};

export const LAYOUTS = ['records', 'array'];
export const PEERS = ['byHand', 'webstorage', 'tanstack', 'rxdb'];

/** A number with three significant digits. */
export const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });
