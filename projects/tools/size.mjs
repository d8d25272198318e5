// Measures what the library adds to a production Angular app.
// `npm run size -- entities --files` builds only that app, and lists the sources in it.
// `npm run size -- --write` also rewrites the figures in the docs.
// The budgets only catch accidents: where plain code needs more, raise one and say why.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { buildPackage, root } from './built-package.mjs';
import { writeSections } from './docs/write-sections.mjs';
import { buildApp, createWorkspace } from './size/build-app.mjs';
import { shippedSources } from './size/shipped-sources.mjs';

/** The parts that reach only an app that `asks` for them, by their folders. */
const OPTIONAL = {
  outbox: 'src/outbox/',
  resource: 'src/resources/',
  IndexedDB: 'src/indexed-db/',
  testing: 'testing/',
  fake: 'fake/',
};

const DEV_ONLY = ['src/decoding/dev-checks.ts', 'src/values/objects/edit-watcher.ts'];

const STEPS = [
  { app: 'stored-signal', baseline: 'plain', label: '`storedSignal`' },
  { app: 'entities', baseline: 'plain', label: 'The entity service', budget: 9500 },
  { app: 'records', baseline: 'plain', label: 'The entity service with `recordsLayout`' },
  { app: 'indexed-db', baseline: 'plain', label: 'The IndexedDB store', asks: ['IndexedDB'] },
  { app: 'http', baseline: 'plain-http', label: 'The entity service and `CachedHttpService`' },
  { app: 'outbox', baseline: 'plain-http', label: 'Those and the outbox', asks: ['outbox'] },
  {
    app: 'everything',
    baseline: 'plain-http',
    label: 'Everything',
    budget: 64000,
    asks: ['outbox', 'resource', 'IndexedDB'],
  },
];

const options = { files: { type: 'boolean' }, write: { type: 'boolean' } };
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
const stepOf = (name) => {
  const step = STEPS.find(({ app }) => app === name);
  if (step) return step;
  throw new Error(
    `There is no app "${name}". Choose from ${STEPS.map(({ app }) => app).join(', ')}.`,
  );
};
if (flags.write && positionals.length) throw new Error('--write needs all apps.');
const steps = positionals.length ? positionals.map(stepOf) : STEPS;
const names = [...new Set(steps.flatMap(({ app, baseline }) => [baseline, app])), 'control'];
buildPackage();
createWorkspace(names);

const apps = {};
for (const name of names) {
  const bundle = await buildApp(name);
  apps[name] = { bytes: gzipSync(bundle.code, { level: 9 }).length, files: shippedSources(bundle) };
}

const filesOf = (app, part) =>
  [...apps[app].files.keys()].filter((file) => file.startsWith(OPTIONAL[part]));
const kB = (bytes) => `${(bytes / 1000).toFixed(2)} kB`;
const addedBy = ({ app, baseline }) => apps[app].bytes - apps[baseline].bytes;
const faults = [];

console.log('JavaScript added to a production build, after gzip -9. 1 kB is 1,000 bytes.\n');
for (const step of steps) {
  const { app, baseline, label, budget, asks = [] } = step;
  const added = addedBy(step);
  const base = `${kB(apps[baseline].bytes)} (${baseline})`.padEnd(21);
  const verdict = budget ? `budget ${kB(budget)}: ${added > budget ? 'MISSED' : 'met'}` : '';
  console.log(`${label.padEnd(44)}${kB(added).padStart(9)} on ${base}  ${verdict}`.trimEnd());
  if (added > budget) faults.push(`${label} is ${added - budget} bytes over its budget.`);
  for (const part of Object.keys(OPTIONAL).filter((part) => !asks.includes(part))) {
    const files = filesOf(app, part);
    if (files.length) faults.push(`${label} ships ${part} code: ${files.join(', ')}`);
  }
  for (const file of DEV_ONLY.filter((file) => apps[app].files.has(file))) {
    faults.push(`${label} ships ${file}, which is for dev mode.`);
  }
  if (flags.files) {
    for (const [file, size] of [...apps[app].files].sort(([, a], [, b]) => b - a)) {
      console.log(`${String(size).padStart(8)} minified  ${file}`);
    }
  }
}

for (const file of DEV_ONLY) {
  const exists = existsSync(join(root, 'projects/ngx-entity-storage', file));
  if (!exists) faults.push(`${file} has moved, so its absence proves nothing.`);
}

for (const part of Object.keys(OPTIONAL)) {
  if (!filesOf('control', part).length) {
    faults.push(`The search misses the ${part} code of the control app, so it proves nothing.`);
  }
}

console.log(`\n${faults.join('\n') || 'No app ships a part that it did not ask for.'}`);
process.exitCode = faults.length ? 1 : 0;

if (flags.write) {
  const rows = STEPS.map(
    (step) => `| ${step.label} | ${kB(addedBy(step))} | ${step.budget ? kB(step.budget) : ''} |`,
  );
  const table = ['| The application uses | Added | Budget |', '| --- | --: | --: |', ...rows];
  await writeSections('docs/performance.md', { size: table.join('\n') });

  const rounded = (app) => `${Math.round(addedBy(stepOf(app)) / 1000)} kB`;
  await writeSections('README.md', {
    size: `After gzip, a store adds ${rounded('entities')} to an application, and the whole library ${rounded('everything')}.`,
  });
}
