import type { Tree } from '@angular-devkit/schematics';
import { posix } from 'node:path';
import ts from 'typescript';
import { findNodes, readText } from './app-sources';
import type { Application } from './application';

/** A route or a component has an injector of its own, so its providers are not the root's. */
const ROUTE_PROPERTIES = ['path', 'matcher', 'loadChildren', 'loadComponent'];
const OTHER_DECORATORS = /^@(Component|Directive|Injectable)\b/;

/** The calls that the root's providers can come from: those that the main file's names lead to. */
export function findRootCalls(tree: Tree, app: Application): ts.CallExpression[] {
  const program = createProgram(tree, app);
  const checker = program.getTypeChecker();
  const visited = new Set<ts.Node>();

  function visit(node: ts.Node): void {
    if (visited.has(node) || ts.isTypeNode(node) || hasOwnInjector(node)) return;
    visited.add(node);
    if (ts.isSourceFile(node)) node.statements.filter(runsAtOnce).forEach(visit);
    else if (ts.isIdentifier(node) || ts.isStringLiteral(node)) declarationsOf(node).forEach(visit);
    else node.forEachChild(visit);
  }

  /** A string has one if it is the path of an `import()`. */
  function declarationsOf(name: ts.Node): readonly ts.Node[] {
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
    const isImported = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return (isImported ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
  }

  const mainFile = program.getSourceFile(app.mainFile);
  if (mainFile) visit(mainFile);
  return [...visited].filter(ts.isCallExpression);
}

function runsAtOnce(statement: ts.Statement): boolean {
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) return false;
  return findNodes(statement, ts.isCallExpression).length > 0;
}

function hasOwnInjector(node: ts.Node): boolean {
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.some(({ name }) => name && ROUTE_PROPERTIES.includes(name.getText()));
  }
  const decorators = ts.isClassDeclaration(node) ? ts.getDecorators(node) : undefined;
  return !!decorators?.some((decorator) => OTHER_DECORATORS.test(decorator.getText()));
}

/** A program of the workspace's own files, without installed packages. */
function createProgram(tree: Tree, app: Application): ts.Program {
  const fileExists = (path: string): boolean =>
    !path.includes('/node_modules/') && /\.(ts|json)$/.test(path) && tree.exists(path);
  const readFile = (path: string): string | undefined =>
    fileExists(path) ? readText(tree, path) : undefined;

  const { config = {} } = ts.readConfigFile(app.tsConfig, readFile);
  const configHost = {
    fileExists,
    readFile,
    readDirectory: () => [],
    useCaseSensitiveFileNames: true,
  };
  const { options } = ts.parseJsonConfigFileContent(
    config,
    configHost,
    posix.dirname(app.tsConfig),
  );
  const paths = { ...options.paths, ...app.libraries };

  const host: ts.CompilerHost = {
    fileExists,
    readFile,
    getSourceFile(path, version) {
      const text = readFile(path);
      return text === undefined ? undefined : ts.createSourceFile(path, text, version, true);
    },
    getDefaultLibFileName: () => '',
    getCurrentDirectory: () => '/',
    getCanonicalFileName: (path) => path,
    getNewLine: () => '\n',
    useCaseSensitiveFileNames: () => true,
    writeFile: () => undefined,
  };
  return ts.createProgram([app.mainFile], { ...options, paths, noLib: true, types: [] }, host);
}
