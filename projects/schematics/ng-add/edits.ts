import type { Rule } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import type ts from 'typescript';
import { type Export, findImport } from './app-sources';

/** Writes an expression. `nameOf` imports an export, and gives what the file calls it. */
export type Code = (nameOf: (target: Export) => string) => string;

export function addProvider(project: string, write: Code): Rule {
  return addRootProvider(project, ({ code, external }) => {
    return code`${write(({ name, module }) => external(name, module))}`;
  });
}

/**
 * Adds to the end of a list of arguments or elements.
 *
 * @param neighbour An export that the file imports. New imports go beside it.
 */
export function append(
  source: ts.SourceFile,
  list: ts.NodeArray<ts.Expression>,
  neighbour: Export,
  write: Code,
): Rule {
  return (tree) => {
    const recorder = tree.beginUpdate(source.fileName);
    const specifier = findImport(source, neighbour) as ts.ImportSpecifier;
    const declaration = specifier.parent.parent.parent;

    const text = write((target) => {
      const { name, module } = target;
      const imported = findImport(source, target);
      if (imported) return imported.name.text;
      if (module === neighbour.module) recorder.insertLeft(specifier.end, `, ${name}`);
      else recorder.insertLeft(declaration.end, `\nimport { ${name} } from '${module}';`);
      return name;
    });
    const last = list.at(-1);
    if (last) recorder.insertLeft(last.end, `, ${text}`);
    else recorder.insertLeft(list.pos, text);
    tree.commitUpdate(recorder);
  };
}
