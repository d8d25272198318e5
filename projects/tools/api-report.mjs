// Compares each entry point's typings with its committed report. `--update` rewrites the reports.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildPackage, manifest, root } from './built-package.mjs';

const { update } = parseArgs({ options: { update: { type: 'boolean', default: false } } }).values;
const reports = join(root, 'projects/ngx-entity-storage/api');
const scratch = join(root, 'tmp/api');

/** Typings without the `ɵ` exports, which only the library's own entry points may use. */
function withoutInternals(typings) {
  return typings.replace(/(?<=^export (?:type )?\{)[^}]*/gm, (names) =>
    names
      .split(',')
      .filter((name) => !name.includes('ɵ'))
      .join(),
  );
}

function configFor(types) {
  const entry = join(scratch, basename(types));
  writeFileSync(entry, withoutInternals(readFileSync(join(root, types), 'utf8')));
  const compilerOptions = { strict: true, target: 'ES2022', module: 'preserve', types: [] };
  const silent = { logLevel: 'none' };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFileName: basename(types, '.d.ts'),
        reportFolder: reports,
        reportTempFolder: scratch,
        // A type that a public signature uses is part of the API, even if it has no public name.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        tsdocMessageReporting: {
          default: { logLevel: 'warning' },
          'tsdoc-param-tag-missing-hyphen': silent,
        },
        extractorMessageReporting: {
          default: { logLevel: 'warning' },
          'ae-forgotten-export': silent,
          'ae-missing-release-tag': silent,
          'ae-undocumented': silent,
        },
      },
    },
  });
}

buildPackage();
for (const folder of [reports, scratch]) mkdirSync(folder, { recursive: true });

for (const [path, { types }] of Object.entries(manifest.exports)) {
  if (!types) continue;
  const { succeeded, apiReportChanged } = Extractor.invoke(configFor(types), {
    localBuild: update,
    printApiReportDiff: !update,
    messageCallback: (message) => (message.handled = message.logLevel === 'info'),
  });
  const changed = update ? 'report updated' : 'differs; if that is meant, npm run api:update';
  const outcome = apiReportChanged ? changed : succeeded ? 'as in its report' : 'has faults';
  console.log(`${manifest.name}${path.slice(1)}: ${outcome}`);
  if (!succeeded) process.exitCode = 1;
}
