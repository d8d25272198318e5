const MAX_DEPTH = 100;

type Fields = Record<string, unknown>;

/**
 * Finds the first part of a value that JSON cannot hold and that the codec did not bring back.
 *
 * @param back The value after the codec's round trip, or undefined if that failed.
 * @returns The path and the kind of the part, as in `.tags.0 (Map)`.
 */
export function findLoss(given: unknown, back: unknown): string | undefined {
  return lossInValue(given, back, []);
}

function lossInValue(given: unknown, back: unknown, ancestors: object[]): string | undefined {
  if (typeof given === 'string' || typeof given === 'boolean' || given === null) return undefined;
  if (typeof given === 'object') return lossInObject(given, back, ancestors);
  if (Number.isFinite(given) || Object.is(given, back)) return undefined;
  return typeof given === 'number' ? ` (${given})` : ` (${typeof given})`;
}

function lossInObject(given: object, back: unknown, ancestors: object[]): string | undefined {
  if (ancestors.includes(given)) return back ? undefined : ' (a cycle)';
  if (ancestors.length >= MAX_DEPTH) return ` (more than ${MAX_DEPTH} levels deep)`;

  const kind = kindOf(given);
  if (kind === 'Date' && isNaN(Number(given))) return ' (an invalid Date)';

  const path = [...ancestors, given];
  const { toJSON } = given as Fields;
  if (typeof toJSON === 'function') {
    const isRevived = kind !== 'Object' && kind === kindOf(back);
    if (isRevived) return undefined;
    const json: unknown = toJSON.call(given);
    if (json !== given) return lossInValue(json, back, path);
  }

  const isJsonKind = kind === 'Object' || kind === 'Array';
  if (!isJsonKind && kind !== kindOf(back)) return ` (${kind})`;
  if (kind === 'Map' || kind === 'Set') {
    return lossInFields([...(given as Set<unknown>)], [...(back as Set<unknown>)], path);
  }
  return lossInFields(given, back, path);
}

function lossInFields(given: object, back: unknown, ancestors: object[]): string | undefined {
  const isArray = Array.isArray(given);
  // An array's keys include its holes, which JSON turns into null.
  const names = isArray ? given.keys() : Object.keys(given);
  for (const name of names) {
    const field = (given as Fields)[name];
    if (field === undefined && !isArray) continue;
    const loss = lossInValue(field, (back as Fields | undefined)?.[name], ancestors);
    if (loss) return `.${name}${loss}`;
  }
  return undefined;
}

/** The name in `[object Name]`. */
function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}
