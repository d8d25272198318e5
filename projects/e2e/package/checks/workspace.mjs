import { SchematicTestRunner } from '@angular-devkit/schematics/testing/index.js';
import { join } from 'node:path';
import { manifest, root } from '../../../tools/built-package.mjs';

/** A workspace in memory, with one application as Angular's own schematics make it. */
export async function newWorkspace(applicationOptions) {
  const runner = new SchematicTestRunner(manifest.name, join(root, manifest.schematics));
  const warnings = [];
  runner.logger.subscribe(({ level, message }) => level === 'warn' && warnings.push(message));

  let tree;
  async function generate(schematic, options) {
    tree = await runner.runExternalSchematic('@schematics/angular', schematic, options, tree);
  }
  await generate('workspace', { name: 'workspace', newProjectRoot: 'projects', version: '21.0.0' });
  await generate('application', { name: 'app', ...applicationOptions });

  return {
    generate,
    read: (path) => tree.readText(path),
    write: (path, text) =>
      tree.exists(path) ? tree.overwrite(path, text) : tree.create(path, text),
    warnings: () => warnings.join('\n'),
    /** Runs the schematic, and gives the paths of the files that it changed. */
    async ngAdd(options = {}) {
      const before = new Map(tree.files.map((path) => [path, tree.readContent(path)]));
      tree = await runner.runSchematic('ng-add', options, tree);
      return tree.files
        .filter((path) => tree.readContent(path) !== before.get(path))
        .map((path) => path.slice(1));
    },
  };
}
