import type { DirEntry, Tree } from '@angular-devkit/schematics';
import ts from 'typescript';

/** Something that a package exports. */
export interface Export {
  readonly name: string;
  readonly module: string;
}

/** Parses the TypeScript files under a folder, except specs and installed packages. */
export function readSources(tree: Tree, folder: string): ts.SourceFile[] {
  return sourcePaths(tree.getDir(folder)).map((path) =>
    ts.createSourceFile(path, tree.readText(path), ts.ScriptTarget.Latest, true),
  );
}

function sourcePaths(folder: DirEntry): string[] {
  const files = folder.subfiles
    .filter((name) => name.endsWith('.ts') && !/\.(spec|test|stories|d)\.ts$/.test(name))
    .map((name) => `${folder.path}/${name}`);
  const nestedFiles = folder.subdirs
    .filter((name) => name !== 'node_modules' && !name.startsWith('.'))
    .flatMap((name) => sourcePaths(folder.dir(name)));
  return [...files, ...nestedFiles];
}

/** Finds where a file imports an export by name, under any alias. */
export function findImport(source: ts.SourceFile, target: Export): ts.ImportSpecifier | undefined {
  return findNodes(source, ts.isImportSpecifier).find((specifier) => {
    const { moduleSpecifier } = specifier.parent.parent.parent;
    const exportedName = specifier.propertyName ?? specifier.name;
    return (
      exportedName.text === target.name &&
      ts.isStringLiteral(moduleSpecifier) &&
      moduleSpecifier.text === target.module
    );
  });
}

/** Finds the first call of an exported function. An import or a comment alone is not one. */
export function findCall(
  sources: readonly ts.SourceFile[],
  target: Export,
): ts.CallExpression | undefined {
  return sources.flatMap((source) => callsOf(source, target)).at(0);
}

function callsOf(source: ts.SourceFile, target: Export): ts.CallExpression[] {
  const localName = findImport(source, target)?.name.text;
  return findNodes(source, ts.isCallExpression).filter(
    ({ expression }) => ts.isIdentifier(expression) && expression.text === localName,
  );
}

/** Whether an object in a file sets `providers` in a way that a later `providers` would replace. */
export function overridesProviders(source: ts.SourceFile): boolean {
  return findNodes(source, ts.isObjectLiteralExpression).some(({ properties }) => {
    const last = properties.at(-1);
    const earlier = properties.slice(0, -1);
    return (
      last !== undefined &&
      isProviders(last) &&
      earlier.some((property) => isProviders(property) || ts.isSpreadAssignment(property))
    );
  });
}

function isProviders({ name }: ts.ObjectLiteralElementLike): boolean {
  return !!name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) && name.text === 'providers';
}

function findNodes<T extends ts.Node>(root: ts.Node, matches: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (matches(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}
