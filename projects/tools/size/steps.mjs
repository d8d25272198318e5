// The budgets only catch accidents: where plain code needs more, raise one and say why.

/** The parts that reach only an app that `asks` for them, by the paths of their sources. */
export const OPTIONAL = {
  service: /^src\/http\/cached-http-service/,
  outbox: /^src\/outbox\//,
  'read-back': /^src\/outbox\/read-back\//,
  resource: /^src\/resources\//,
  sync: /^src\/sync\//,
  'infinite list': /^src\/resources\/(infinite-resource|pages\/)/,
  interceptor: /^src\/saved\/interceptor\//,
  // That one file is a token, by which other parts use the database if it is there.
  IndexedDB: /^src\/indexed-db\/(?!provided-database)/,
  testing: /^testing\//,
  fake: /^fake\//,
};

const step = (app, baseline, label, budget, asks = []) => ({ app, baseline, label, budget, asks });

/** Each app is measured against its baseline, which is a plain app or an earlier step. */
export const STEPS = [
  step('stored-signal', 'plain', '`storedSignal`', 7500),
  step('entities', 'plain', 'The entity service', 9500),
  step('records', 'plain', 'The entity service with `recordsLayout`', 11_500),
  step('indexed-db', 'plain', 'The IndexedDB store', 22_000, ['IndexedDB']),
  step('interceptor', 'plain-http', '`offlineReadsInterceptor`', 16_000, ['interceptor']),
  step('cached-resource', 'plain-http', '`cachedResource`', 20_000, ['resource']),
  step('http', 'plain-http', 'The entity service and `CachedHttpService`', 33_500, ['service']),
  step('list-resource', 'plain-http', 'The two services and `listResource`', 38_000, [
    'service',
    'resource',
  ]),
  step(
    'whole-collection',
    'list-resource',
    'Sync, pushes and infinite lists, on top of that',
    8000,
    ['service', 'resource', 'sync', 'infinite list'],
  ),
  step('outbox', 'plain-http', 'The two services and the outbox', 59_000, ['service', 'outbox']),
  step('read-back', 'outbox', '`withReadBack()`, on top of that', 4000, [
    'service',
    'outbox',
    'read-back',
  ]),
  step(
    'everything',
    'plain-http',
    'Everything',
    95_000,
    Object.keys(OPTIONAL).filter((part) => !['testing', 'fake'].includes(part)),
  ),
];

/** The app behind each row of the README's table of parts, in its order. */
export const README_PARTS = [
  { app: 'stored-signal', baseline: 'plain' },
  { app: 'entities', baseline: 'plain' },
  { app: 'indexed-db', baseline: 'plain' },
  { app: 'interceptor', baseline: 'plain-http' },
  { app: 'list-resource', baseline: 'plain-http' },
  { app: 'offline-writes', baseline: 'plain-http' },
  { app: 'synced', baseline: 'plain-http' },
];
