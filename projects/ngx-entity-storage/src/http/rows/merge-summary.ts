import { StoredRow } from '../../store/stored-row';
import { RemoteCollection } from '../remote-collection';

type Fields = Record<string, unknown>;

/** A cached row with the fields of a list's summary laid over it, for the option `mergeLists`. */
export function mergeSummary<T extends object>(
  { options, store }: RemoteCollection<T>,
  cached: StoredRow<T>,
  summary: StoredRow<T>,
): StoredRow<T> {
  const cachedFields = cached.raw as Fields;
  const summaryFields = summary.raw as Fields;
  const hasDetails = Object.keys(cachedFields).some((name) => !(name in summaryFields));
  if (!hasDetails) return summary;

  const merged = { ...cachedFields, ...summaryFields };
  // Under the summary's newer version, an update would send the old details with no conflict.
  for (const key of [options.versionKey, options.etagKey]) {
    if (key && key in cachedFields) merged[key] = cachedFields[key];
  }
  try {
    return store.decoder.accept(merged);
  } catch {
    // The schema refuses the old details beside the new summary, so they are out of date.
    return summary;
  }
}
