/** A Markdown table whose first column holds labels, and the others figures. */
export function table(head, rows) {
  const rule = head.map((_, column) => (column ? '--:' : '---'));
  return [head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
