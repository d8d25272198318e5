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
    ts.createSourceFile(path, readText(tree, path) ?? '', ts.ScriptTarget.Latest, true),
  );
}

/** Unlike `tree.readText`, it accepts a file that is not UTF-8, whose code is ASCII all the same. */
export function readText(tree: Tree, path: string): string | undefined {
  const bytes = tree.read(path);
  return bytes ? new TextDecoder().decode(bytes) : undefined;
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

/** Whether a call is one of an exported function, under any alias. */
export function isCallOf(call: ts.CallExpression, target: Export): boolean {
  if (!ts.isIdentifier(call.expression)) return false;
  return call.expression.text === findImport(call.getSourceFile(), target)?.name.text;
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

export function findNodes<T extends ts.Node>(
  root: ts.Node,
  matches: (node: ts.Node) => node is T,
): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (matches(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}
