import { StorageError } from '../storage/storage-error';
import { Codec, DecodingOptions } from './decoding-options';
import { Row } from './row';
import { applySchema, Schema } from './schema';

// These find mistakes in a program, not in its data, so production builds leave them out.

export function checkOptions(key: string, options: DecodingOptions<unknown, never>): void {
  const { version = 1, ttl = 1, migrations } = options;
  if (!Number.isInteger(version) || version < 1 || typeof ttl !== 'number' || !(ttl > 0)) {
    throw new StorageError(
      'invalid',
      key,
      'version must be a whole number from 1, and ttl above 0',
    );
  }
  if (Object.keys(migrations ?? {}).length && options.version === undefined) {
    console.warn(`"${key}": its migrations never run, since it has no version to migrate to.`);
  }
}

const warned = /* @__PURE__ */ new WeakSet<object>();

/** Warns once of a schema that would change a value again each time it is read and written back. */
export function warnOfDrift<T>(key: string, row: Row<T>, codec: Codec, schema?: Schema<T>): void {
  if (!schema || warned.has(schema)) return;
  try {
    const text = codec.stringify(row.value);
    if (text === row.text || text === codec.stringify(applySchema(schema, codec.parse(text)))) {
      return;
    }
  } catch {
    // To refuse its own output is the same mistake.
  }
  warned.add(schema);
  console.warn(
    `"${key}": the schema changes or refuses its own output, so a value that is read and ` +
      'written back will not stay the same. Move the transform out of the schema.',
  );
}
