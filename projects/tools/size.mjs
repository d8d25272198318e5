// Measures what the library adds to a production Angular app.
// `npm run size -- entities --files` builds only that app, and lists the sources in it.
// `npm run size -- --write` also rewrites the figures in the docs.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { buildPackage, root } from './built-package.mjs';
import { writeSections } from './docs/write-sections.mjs';
import { buildApp, createWorkspace } from './size/build-app.mjs';
import { shippedSources } from './size/shipped-sources.mjs';
import { OPTIONAL, README_PARTS, STEPS } from './size/steps.mjs';

const DEV_ONLY = ['src/decoding/dev-checks.ts', 'src/values/objects/edit-watcher.ts'];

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
const measured = steps.flatMap(({ app, baseline }) => [baseline, app]);
const forReadme = flags.write ? README_PARTS.map(({ app }) => app) : [];
const names = [...new Set([...measured, ...forReadme, 'control'])];
buildPackage();
createWorkspace(names);

const apps = {};
for (const name of names) {
  const bundle = await buildApp(name);
  apps[name] = { bytes: gzipSync(bundle.code, { level: 9 }).length, files: shippedSources(bundle) };
}

const filesOf = (app, part) =>
  [...apps[app].files.keys()].filter((file) => OPTIONAL[part].test(file));
const kB = (bytes) => `${(bytes / 1000).toFixed(2)} kB`;
const addedBy = ({ app, baseline }) => apps[app].bytes - apps[baseline].bytes;
const faults = [];

console.log('JavaScript added to a production build, after gzip -9. 1 kB is 1,000 bytes.\n');
for (const step of steps) {
  const { app, baseline, label, budget, asks } = step;
  const added = addedBy(step);
  const base = `${kB(apps[baseline].bytes)} (${baseline})`.padEnd(25);
  const verdict = `budget ${kB(budget)}: ${added > budget ? 'MISSED' : 'met'}`;
  console.log(`${label.padEnd(48)}${kB(added).padStart(9)} on ${base}  ${verdict}`.trimEnd());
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
  const rows = STEPS.map((step) => `| ${step.label} | ${kB(addedBy(step))} | ${kB(step.budget)} |`);
  const table = ['| The application uses | Added | Budget |', '| --- | --: | --: |', ...rows];
  await writeSections('docs/performance.md', { size: table.join('\n') });

  await writeSections('README.md', { parts: partsTable() });
}

/** The README's table, with its last column measured. */
function partsTable() {
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  const [header, rule, ...rows] = readme
    .split(/<!-- \/?parts -->/)[1]
    .trim()
    .split('\n');
  if (rows.length !== README_PARTS.length) throw new Error('README_PARTS needs one app a row.');
  const sizes = README_PARTS.map((part) => Math.round(addedBy(part) / 1000));
  const filled = rows.map((row, index) => row.replace(/\d+ \|$/, `${sizes[index]} |`));
  return [header, rule, ...filled].join('\n');
}
