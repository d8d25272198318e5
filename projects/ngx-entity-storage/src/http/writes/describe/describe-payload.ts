import { messageOf, StorageError } from '../../../storage/storage-error';
import { assertJson, copyAsJson, findPath } from '../../json';
import { RemoteCollection } from '../../remote-collection';
import { Write } from '../write';

/** A version that no row has, by which its place in a payload is found. */
const PROBE_VERSION = 870_000_000_000_007;

/** What `toBody` makes of a write's body. It is empty for a service that has no `toBody`. */
export function describePayload<T extends object>(
  { options }: RemoteCollection<T>,
  write: Write,
  { hasTempId }: { hasTempId: boolean },
): Pick<Write, 'payload' | 'versionPath'> {
  const { method, url, idKey, entityId, versionKey, rowVersion } = write;
  if (!options.toBody || method === 'DELETE') return {};

  const toPayload = (fields: object): unknown => {
    let payload: unknown;
    try {
      payload = options.toBody?.(copyAsJson(fields) as Partial<T>, method);
    } catch (cause) {
      throw new StorageError('invalid', url, `toBody failed (${messageOf(cause)})`, { cause });
    }
    assertJson(payload, url);
    return copyAsJson(payload);
  };

  const fields: Record<string, unknown> = { ...write.body };
  if (method === 'POST') {
    if (hasTempId || fields[idKey] === null) delete fields[idKey];
    return { payload: toPayload(fields) };
  }

  fields[idKey] ??= entityId;
  if (!versionKey) return { payload: toPayload(fields) };
  // Null holds the place for a version that only an earlier write's answer will bring.
  const payload = toPayload({ ...fields, [versionKey]: rowVersion ?? null });
  if (findPath(payload, (name) => name === versionKey)) return { payload };

  const probe = toPayload({ ...fields, [versionKey]: PROBE_VERSION });
  return { payload, versionPath: findPath(probe, (_, value) => value === PROBE_VERSION) };
}
