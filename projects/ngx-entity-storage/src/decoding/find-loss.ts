const MAX_DEPTH = 100;

type Fields = Record<string, unknown>;

/**
 * Finds the first part of a value that JSON cannot hold and that the codec did not bring back.
 *
 * @param back The value after the codec's round trip, or undefined if that failed.
 * @returns The path and the kind of the part, as in `.tags.0 (Map)`.
 */
export function findLoss(given: unknown, back: unknown, above: unknown[] = []): string | undefined {
  if (typeof given === 'string' || typeof given === 'boolean' || given === null) return undefined;
  if (typeof given !== 'object') {
    if (Number.isFinite(given) || Object.is(given, back)) return undefined;
    return ` (${typeof given === 'number' ? given : typeof given})`;
  }
  if (above.includes(given)) return back ? undefined : ' (a cycle)';
  if (above.length >= MAX_DEPTH) return ` (more than ${MAX_DEPTH} levels deep)`;

  const inside = [...above, given];
  const kind = kindOf(given);
  if (kind === 'Date' && isNaN(+given)) return ' (an invalid Date)';
  const { toJSON } = given as Fields;
  if (typeof toJSON === 'function') {
    if (kind !== 'Object' && kind === kindOf(back)) return undefined;
    const json: unknown = toJSON.call(given);
    if (json !== given) return findLoss(json, back, inside);
  }
  if (kind !== 'Object' && kind !== 'Array' && kind !== kindOf(back)) return ` (${kind})`;

  const listed = kind === 'Map' || kind === 'Set';
  const fields = (listed ? [...(given as Set<unknown>)] : given) as Fields;
  const fieldsBack = (listed ? [...(back as Set<unknown>)] : back) as Fields | undefined;
  // An array's keys include its holes, which JSON turns into null.
  for (const name of Array.isArray(fields) ? fields.keys() : Object.keys(given)) {
    const field = fields[name];
    if (field === undefined && !Array.isArray(fields)) continue;
    const loss = findLoss(field, fieldsBack?.[name], inside);
    if (loss) return `.${name}${loss}`;
  }
  return undefined;
}

function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}
