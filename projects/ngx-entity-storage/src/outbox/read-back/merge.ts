import { isRecord } from '../../http/json';
import { fieldOf } from '../../store/entity-id';
import { FieldConflict } from '../entries/read-back-plan';

export type Fields = Readonly<Record<string, unknown>>;

/** What one side of a merge has done. */
export interface Changes {
  /** Each field that the user changed, with the value that it had. */
  readonly was: Fields;
  /** The user's values. */
  readonly mine: Fields;
  readonly forcedFields?: readonly string[];
  /** Whether an earlier try may have put the user's values on the server. */
  readonly mayBeMade?: boolean;
}

export interface Merge {
  /** The fields that the server still lacks. It is empty while there is a conflict. */
  readonly toSend: readonly string[];
  readonly conflicts: readonly FieldConflict[];
}

const TIMESTAMP = /^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:\d\d)$/;

/**
 * Compares the user's changes with the server's row, field by field.
 *
 * @param decoded The row after its schema, which may spell a value as the user's side does.
 */
export function merge(changes: Changes, row: Fields, decoded: Fields = row): Merge {
  const { was, mine, forcedFields = [], mayBeMade } = changes;
  const toSend: string[] = [];
  const conflicts: FieldConflict[] = [];

  for (const field of Object.keys(was)) {
    const theirs = row[field];
    const isAsSeen = [theirs, decoded[field]].some((value) => isSame(value ?? null, was[field]));
    const isMine = [theirs, decoded[field]].some((value) => isSame(value, mine[field]));
    const mayOverwrite = isAsSeen || forcedFields.includes(field);
    // Two people who each take one from five both write 4.
    const mayBeCoincidence = typeof mine[field] === 'number' && !mayBeMade && !mayOverwrite;

    if (isMine && !mayBeCoincidence) continue;
    if (mayOverwrite) toSend.push(field);
    else conflicts.push({ field, was: was[field], mine: mine[field], theirs });
  }
  return { toSend: conflicts.length > 0 ? [] : toSend, conflicts };
}

/** Whether two JSON values mean the same. A server may reorder fields, and respell a timestamp. */
export function isSame(value: unknown, other: unknown): boolean {
  if (value === other) return true;
  if (isTimestamp(value) && isTimestamp(other)) return Date.parse(value) === Date.parse(other);
  const areLists = Array.isArray(value) && Array.isArray(other);
  if (!areLists && !(isRecord(value) && isRecord(other))) return false;
  const names = Object.keys({ ...(value as object), ...(other as object) });
  return names.every((name) => isSame(fieldOf(value, name), fieldOf(other, name)));
}

function isTimestamp(value: unknown): value is string {
  return typeof value === 'string' && TIMESTAMP.test(value);
}
