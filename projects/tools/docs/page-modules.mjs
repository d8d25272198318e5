import ts from 'typescript';
import { codeBlocks } from './code-blocks.mjs';

/**
 * A module's `path` and `source` for each TypeScript block of a page, with every line where the page
 * has it. A block that is a whole file stays as it is. Any other imports from the others before it
 * whatever names it does not declare itself. Blocks for another test runner are left out.
 */
export function pageModules(markdown, runner = 'jasmine') {
  const owners = new Map();
  const blocks = codeBlocks(markdown)
    .filter(({ language }) => /^(ts|typescript)$/.test(language))
    .filter((block) => !block.runner || block.runner === runner);
  return blocks.map(({ path, line, code }, index) => {
    const source = '\n'.repeat(line) + code;
    if (path) return { path, source };

    const names = declaredNames(code);
    for (const name of names) owners.set(name, index);
    const imports = [...owners]
      .filter(([, owner]) => owner !== index)
      .map(([name, owner]) => `import { shared_${name} as ${name} } from './${owner}';`);
    const exports = `export { ${names.map((name) => `${name} as shared_${name}`)} };`;
    return { path: `${index}.ts`, source: `${source};${imports.join('')}${exports}` };
  });
}

export function declaredNames(code) {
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
