const FENCE = /^( *)(`{3,})([^\n`]*)\n([^]*?)^ *\2 *$/gm;

/**
 * The code blocks of a page. One whose first line is a comment such as `// src/app/app.ts` is a whole
 * file, and has that `path`. `line` is the number of the fence's line. A fence such as
 * `ts vitest` names the one test `runner` that the block is for.
 */
export function codeBlocks(markdown) {
  const page = markdown.replaceAll('\r\n', '\n');
  return [...page.matchAll(FENCE)].map(({ 3: info, 4: code, index }) => ({
    language: info.trim().split(' ')[0],
    runner: /\b(jasmine|vitest)\b/.exec(info)?.[0],
    path: /^\/\/ (src\/[\w/.-]+\.ts)\n/.exec(code)?.[1],
    line: page.slice(0, index).split('\n').length,
    code,
  }));
}
