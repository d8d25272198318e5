import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../../tools/built-package.mjs';
import { declaredNames, pageModules } from '../../tools/docs/page-modules.mjs';

const examples = join(import.meta.dirname, 'tmp/examples');

/** Turns the examples in the docs into specs that the runners find, and components for `forms/`. */
export function extractExamples() {
  rmSync(examples, { recursive: true, force: true });
  for (const runner of ['jasmine', 'vitest']) {
    const modules = writeModules('testing.md', runner, runner);
    const imports = modules.map(({ path }) => `import './${basename(path, '.ts')}';`);
    writeFileSync(join(examples, runner, 'testing.spec.ts'), imports.join('\n'));
  }
  const exports = writeModules('forms.md', 'jasmine', 'forms').flatMap(({ path, source }) =>
    declaredNames(source)
      .filter((name) => source.includes(`export class ${name} `))
      .map((name) => `export { ${name} } from './${basename(path, '.ts')}';`),
  );
  writeFileSync(join(examples, 'forms/index.ts'), exports.join('\n'));
}

function writeModules(page, runner, folder) {
  const modules = pageModules(readFileSync(join(root, 'docs', page), 'utf8'), runner);
  mkdirSync(join(examples, folder), { recursive: true });
  for (const { path, source } of modules) writeFileSync(join(examples, folder, path), source);
  return modules;
}
