import { isPartial } from '../../http/writes/write';
import { fieldOf } from '../../store/entity-id';
import { Entry, isAccepted, PendingEntry } from '../entries/entry';
import { laterWrites } from '../sending/dependencies';
import { EntryIndex } from '../stored/entry-index';
import { isSame } from './merge';

/** The later edits that expect another value, now that a write is accepted or has come to nothing. */
export function rebase(ended: Entry, index: EntryIndex, before?: object): PendingEntry[] {
  // Only the first edit of a field builds on this write. The others build on that edit.
  const settledFields = new Set<string>();
  return laterWrites(ended, index).flatMap((later) => {
    const { readBack } = later;
    if (!readBack?.was) return [];
    const was = { ...readBack.was };
    for (const field of Object.keys(was)) {
      const left = settledFields.has(field)
        ? undefined
        : valueLeftBy(ended, field, was[field], before);
      if (left !== undefined) was[field] = left;
      settledFields.add(field);
    }
    return isSame(was, readBack.was) ? [] : [{ ...later, readBack: { ...readBack, was } }];
  });
}

/** Undefined if the write says nothing about the field, or its value may be somebody else's. */
function valueLeftBy(ended: Entry, field: string, expected: unknown, before?: object): unknown {
  const changed = ended.readBack?.was;
  if (!isAccepted(ended)) return changed?.[field];

  const { item, body = {} } = ended;
  const isSent = !isPartial(ended) || field in body;
  // Others may have edited the row of a create that was only found later.
  const isFoundCreate = !changed && !!before;
  const isWritten = changed ? field in changed : isSent && !isFoundCreate;
  // If the field was as expected just before the write, any change is the server's own doing.
  const isDerived = !!before && isSame(fieldOf(before, field) ?? null, expected);
  const value = fieldOf({ ...body, ...item }, field);
  // Each server has its own way to say that a field is empty, and nothing is lost with that.
  const isStillEmpty = isEmpty(expected) && isEmpty(value);
  return isWritten || isDerived || isStillEmpty ? value : undefined;
}

function isEmpty(value: unknown): boolean {
  return (value ?? '') === '';
}
