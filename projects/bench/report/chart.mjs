import { LABELS, LAYOUTS } from './contenders.mjs';
import { figure } from './median.mjs';

const [WIDTH, LEFT, LONGEST, TOP, ROW] = [680, 140, 440, 52, 30];

/** An SVG bar chart of what each contender's replacing of one entity costs. */
export function chart(unsorted) {
  const costs = unsorted.toSorted((a, b) => a.cost - b.cost);
  const bars = costs.map(({ name, cost }, index) => {
    const y = TOP + index * ROW;
    const width = Math.max(1, Math.round((cost / costs.at(-1).cost) * LONGEST));
    const [fill, weight] = LAYOUTS.includes(name) ? ['#0b62d6', 600] : ['#9aa4b1', 400];
    return `<g font-weight="${weight}">
    <text x="${LEFT - 10}" y="${y + 15}" text-anchor="end">${LABELS[name]}</text>
    <rect x="${LEFT}" y="${y}" width="${width}" height="20" fill="${fill}"/>
    <text x="${LEFT + width + 8}" y="${y + 15}">${figure(cost)} µs</text>
  </g>`;
  });
  const height = TOP + costs.length * ROW + 8;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="14" fill="#1f2328">
  <rect width="100%" height="100%" fill="#fff"/>
  <text x="20" y="30" font-size="16" font-weight="600">Replacing one entity of 1,000 (shorter is faster)</text>
  ${bars.join('\n  ')}
</svg>
`;
}
