import { WarnOnce } from '../storage/dev-warnings';
import { StorageError } from '../storage/storage-error';
import { Codec, DecodingOptions } from './decoding-options';
import { ValidRow } from './row';
import { applySchema, Schema } from './schema';

/** Finds mistakes in a program, not in its data, so production builds leave it out. */
export class DevChecks<T> {
  readonly #options: DecodingOptions<T, never>;
  readonly #warn: (advice: string) => void;
  #hasFoundDate = false;

  constructor(key: string, options: DecodingOptions<T, never>, warnOnce: WarnOnce) {
    assertValidOptions(key, options);
    this.#options = options;
    this.#warn = (advice) => warnOnce(key, advice);
    const hasMigrations = Object.keys(options.migrations ?? {}).length > 0;
    if (hasMigrations && options.version === undefined) {
      this.#warn('its migrations never run, since it has no version to migrate to.');
    }
  }

  /** Compares what the application wrote with what it will read. */
  checkWrite(given: unknown, row: ValidRow<T>): void {
    this.#checkDates(given, row.value);
    const { schema, codec = JSON } = this.#options;
    if (schema && !isStable(row, codec, schema)) {
      this.#warn(
        'the schema changes or refuses its own output, so a value that is read and ' +
          'written back will not stay the same. Move the transform out of the schema.',
      );
    }
  }

  #checkDates(given: unknown, back: unknown): void {
    // One path is enough, where each item of a list would have its own.
    if (this.#hasFoundDate) return;
    const path = findDateTurnedText(given, back, new Set());
    if (path === undefined) return;
    this.#hasFoundDate = true;
    this.#warn(
      `value${path} is a Date, and will come back as text. Keep a string there, or revive it ` +
        'with a schema, such as z.coerce.date(), or with a codec.',
    );
  }
}

function assertValidOptions(key: string, options: DecodingOptions<unknown, never>): void {
  const { version = 1, ttl = 1 } = options;
  const isValidVersion = Number.isInteger(version) && version >= 1;
  const isValidTtl = typeof ttl === 'number' && ttl > 0;
  if (isValidVersion && isValidTtl) return;
  throw new StorageError('invalid', key, 'version must be a whole number from 1, and ttl above 0');
}

/** The path of the first such Date, as in `.lines.0.due`. */
function findDateTurnedText(given: unknown, back: unknown, seen: Set<object>): string | undefined {
  if (given instanceof Date) return typeof back === 'string' ? '' : undefined;
  if (typeof given !== 'object' || given === null || seen.has(given)) return undefined;
  if (typeof back !== 'object' || back === null) return undefined;
  seen.add(given);
  for (const [name, field] of Object.entries(given)) {
    const path = findDateTurnedText(field, Reflect.get(back, name), seen);
    if (path !== undefined) return `.${name}${path}`;
  }
  return undefined;
}

/** Whether a value stays the same when it is read and written back. */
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
