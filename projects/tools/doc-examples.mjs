// Compiles the TypeScript blocks of README.md and docs/, templates included, against the built
// package. `npm run docs:check -- docs/testing.md` checks one page.
import { performCompilation, readConfiguration } from '@angular/compiler-cli';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { buildPackage, copyPackage, root } from './built-package.mjs';
import { pageModules } from './docs/page-modules.mjs';

const workspace = join(root, 'tmp/docs');
const { options } = readConfiguration(join(root, 'tsconfig.json'), {
  paths: {},
  types: ['jasmine'],
  noEmit: true,
  // Blocks hand types on to each other without saying which names are types.
  isolatedModules: false,
});

/** The errors in a page's blocks, each naming its line of the page. */
function compile(page, modules) {
  const folder = join(workspace, basename(page, '.md'));
  const rootNames = modules.map(({ path }) => join(folder, path));
  modules.forEach(({ source }, index) => {
    mkdirSync(dirname(rootNames[index]), { recursive: true });
    writeFileSync(rootNames[index], source);
  });
  return performCompilation({ rootNames, options }).diagnostics.map(
    ({ file, start, messageText }) => {
      const message = ts.flattenDiagnosticMessageText(messageText, '\n  ');
      if (!file) return `${page}: ${message}`;
      const { line, character } = file.getLineAndCharacterOfPosition(start);
      const name = rootNames.includes(resolve(file.fileName)) ? page : file.fileName;
      return `${name}:${line + 1}:${character + 1}: ${message}`;
    },
  );
}

const chosen = process.argv.slice(2);
const docs = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
const pages = chosen.length ? chosen : ['README.md', ...docs.map((name) => `docs/${name}`)];

buildPackage();
rmSync(workspace, { recursive: true, force: true });
copyPackage(workspace);
// Without a manifest here, the package's name would resolve to the checkout itself.
writeFileSync(join(workspace, 'package.json'), '{}');

let total = 0;
for (const page of pages) {
  const modules = pageModules(readFileSync(resolve(root, page), 'utf8'));
  const errors = modules.length ? compile(page, modules) : [];
  console.log([`${page}: ${modules.length} blocks, ${errors.length} errors`, ...errors].join('\n'));
  if (errors.length) process.exitCode = 1;
  total += modules.length;
}
if (!total) throw new Error('Found no TypeScript block to compile.');
