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
