/** The entrants' order in a round. The first place moves on, and the neighbours swap sides. */
export function orderOf(entrants, round) {
  const first = round % entrants.length;
  const rotated = [...entrants.slice(first), ...entrants.slice(0, first)];
  return round % 2 ? rotated.toReversed() : rotated;
}
