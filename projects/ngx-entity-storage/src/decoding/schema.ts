/** The part of [Standard Schema](https://standardschema.dev) that the library uses. */
export interface StandardSchema<T> {
  /** The property by which the standard's libraries offer their validation. */
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult<T> | Promise<SchemaResult<T>>;
  };
}

/** What a Standard Schema answers. */
export type SchemaResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | {
      readonly issues: readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[];
    };

/**
 * A synchronous Standard Schema (zod, valibot, arktype), or a type guard.
 *
 * It runs on load, and on write after the codec's round trip. Reads give its output and storage
 * holds its input, so a field that it strips stays stored, and `update` keeps it. An asynchronous
 * schema refuses everything, with an error that says why.
 *
 * @example
 * ```ts
 * const schema: Schema<Widget> = z.object({ id: z.number(), name: z.string() });
 * ```
 */
export type Schema<T> = StandardSchema<T> | ((value: unknown) => value is T);

/** The schema's output for a value. It throws the first reason why there is none. */
export function applySchema<T>(schema: Schema<T> | undefined, value: unknown): T {
  if (!schema) return value as T;
  // An arktype schema is a function too, so the standard's property decides.
  if (!('~standard' in schema)) {
    if (!requireSynchronous(schema(value))) throw new Error('the type guard failed');
    return value as T;
  }
  const result = requireSynchronous(schema['~standard'].validate(value));
  if (!result.issues) return result.value;
  const [issue] = result.issues;
  const steps = issue?.path?.map((step) => String(typeof step === 'object' ? step.key : step));
  throw new Error(`${steps?.join('.') || 'value'}: ${issue?.message}`);
}

function requireSynchronous<R>(result: R | Promise<R>): R {
  const promise = result as Partial<Promise<R>> | undefined;
  if (!promise?.then) return result as R;
  // The error below replaces whatever the promise comes to.
  promise.then(null, () => undefined);
  throw new Error('the schema cannot be asynchronous');
}
