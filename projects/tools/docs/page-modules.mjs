import ts from 'typescript';

const FENCE = /^( *)(`{3,})([^\n`]*)\n([^]*?)^ *\2 *$/gm;

/**
 * The source of a module for each TypeScript block of a page, with every line where the page has
 * it. Module `n` imports from `./n-1` and before whatever names it does not declare itself.
 */
export function pageModules(markdown) {
  const owners = new Map();
  return blocksOf(markdown.replaceAll('\r\n', '\n')).map(({ line, code }, index) => {
    const names = declaredNames(code);
    for (const name of names) owners.set(name, index);
    const imports = [...owners]
      .filter(([, owner]) => owner !== index)
      .map(([name, owner]) => `import { shared_${name} as ${name} } from './${owner}';`);
    const exports = `export { ${names.map((name) => `${name} as shared_${name}`)} };`;
    return `${'\n'.repeat(line)}${code};${imports.join('')}${exports}`;
  });
}

function blocksOf(markdown) {
  return [...markdown.matchAll(FENCE)]
    .filter(([, , , info]) => /^(ts|typescript)\b/.test(info.trim()))
    .map((match) => ({ line: markdown.slice(0, match.index).split('\n').length, code: match[4] }));
}

function declaredNames(code) {
  const names = new Set();
  const visit = (node) => {
    if (node.name && ts.isIdentifier(node.name)) names.add(node.name.text);
    else if (node.name && !ts.isStringLiteral(node.name)) node.name.elements.forEach(visit);
    if (ts.isVariableStatement(node)) node.declarationList.declarations.forEach(visit);
    if (ts.isImportDeclaration(node) && node.importClause) visit(node.importClause);
    if (node.namedBindings) visit(node.namedBindings);
    if (ts.isNamedImports(node)) node.elements.forEach(visit);
  };
  ts.createSourceFile('block.ts', code, ts.ScriptTarget.Latest)
    .statements.filter((statement) => !(statement.flags & ts.NodeFlags.GlobalAugmentation))
    .forEach(visit);
  return [...names];
}
