import { StorageError } from '../storage/storage-error';
import { Codec, DecodingOptions } from './decoding-options';
import { ValidRow } from './row';
import { applySchema, Schema } from './schema';

// These find mistakes in a program, not in its data, so production builds leave them out.

export function checkOptions(key: string, options: DecodingOptions<unknown, never>): void {
  const { version = 1, ttl = 1, migrations } = options;
  const isValidVersion = Number.isInteger(version) && version >= 1;
  const isValidTtl = typeof ttl === 'number' && ttl > 0;
  if (!isValidVersion || !isValidTtl) {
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
export function warnOfDrift<T>(
  key: string,
  row: ValidRow<T>,
  codec: Codec,
  schema?: Schema<T>,
): void {
  if (!schema || warned.has(schema) || isStable(row, codec, schema)) return;
  warned.add(schema);
  console.warn(
    `"${key}": the schema changes or refuses its own output, so a value that is read and ` +
      'written back will not stay the same. Move the transform out of the schema.',
  );
}

function isStable<T>(row: ValidRow<T>, codec: Codec, schema: Schema<T>): boolean {
  try {
    const outputText = codec.stringify(row.value);
    if (outputText === row.text) return true;
    const secondOutput = applySchema(schema, codec.parse(outputText));
    return codec.stringify(secondOutput) === outputText;
  } catch {
    // To refuse its own output is the same mistake.
    return false;
  }
}
