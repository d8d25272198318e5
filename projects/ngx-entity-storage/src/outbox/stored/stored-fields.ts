import { Command, Entry } from '../entries/entry';

type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** An entry's `id` is the end of its storage key. */
type FieldName = Exclude<KeysOf<Entry | Command>, 'id'>;

interface StoredField {
  /** The format that brought it. */
  readonly since: number;
  /** True if a release that does not know it still sends the write rightly. */
  readonly isHint?: true;
  /** Its name in storage, where that is another. */
  readonly storedAs?: string;
}

/** Every field that an entry or a command can have. A new one does not compile until it is here. */
const STORED_FIELDS: Record<FieldName, StoredField> = {
  method: { since: 1 },
  url: { since: 1 },
  entityId: { since: 1 },
  body: { since: 1 },
  idKey: { since: 1 },
  itemPath: { since: 1 },
  textIds: { since: 1 },
  conditional: { since: 1 },
  etag: { since: 1 },
  timeout: { since: 1 },
  store: { since: 1 },
  rev: { since: 1 },
  state: { since: 1 },
  attempts: { since: 1 },
  lastError: { since: 1 },
  wait: { since: 1 },
  until: { since: 1 },
  reason: { since: 1 },
  status: { since: 1 },
  response: { since: 1 },
  sentAt: { since: 1 },
  realId: { since: 1 },
  item: { since: 1 },
  command: { since: 1 },
  target: { since: 1 },
  force: { since: 1 },
  idempotencyKey: { since: 1, storedAs: 'key' },
  storeVersion: { since: 1, storedAs: 'version' },
  predecessorId: { since: 1, storedAs: 'after' },
  serverErrors: { since: 1, storedAs: 'strikes' },
  busyAnswers: { since: 1, storedAs: 'busy' },
  isAction: { since: 2 },
  itemUrl: { since: 2 },
  headers: { since: 2 },
  payload: { since: 2 },
  versionKey: { since: 2 },
  etagKey: { since: 2 },
  service: { since: 2 },
  files: { since: 2 },
  baseUrl: { since: 2, storedAs: 'base' },
  collectionUrl: { since: 2, isHint: true },
  listPath: { since: 2, isHint: true },
  rowVersion: { since: 2, isHint: true },
  versionPath: { since: 2, isHint: true },
  seenBase: { since: 2, isHint: true },
  rowFields: { since: 2, isHint: true },
  isForced: { since: 2, isHint: true },
  signInRedirects: { since: 2, isHint: true },
  unmapped: { since: 2, isHint: true },
  hasFileBytes: { since: 3 },
  readBack: { since: 3 },
  conflicts: { since: 3 },
  failedReads: { since: 3, isHint: true },
  rowHashes: { since: 3, isHint: true },
  triesWithoutStatus: { since: 3, isHint: true },
  timeouts: { since: 3, isHint: true },
  interceptorErrors: { since: 3, isHint: true },
  coalesce: { since: 3, isHint: true },
  isFolded: { since: 3, isHint: true },
};

/** The oldest format whose releases know all the fields that matter for sending an entry. */
export function formatOfFields(entry: Entry): number {
  let format = 1;
  for (const [name, value] of Object.entries(entry)) {
    const field = fieldNamed(name);
    if (field && !field.isHint && value !== undefined) format = Math.max(format, field.since);
  }
  return format;
}

/** An entry or a command with the names that storage has. A later release's fields pass through. */
export function withStoredNames(item: Entry | Command): Record<string, unknown> {
  return renamed(item, (name) => fieldNamed(name)?.storedAs);
}

/** The reverse of `withStoredNames`. */
export function withOwnNames(stored: object): Record<string, unknown> {
  return renamed(stored, (name) => OWN_NAMES.get(name));
}

const OWN_NAMES = /* @__PURE__ */ ownNamesByStoredName();

function ownNamesByStoredName(): ReadonlyMap<string, string> {
  const fields = Object.entries(STORED_FIELDS);
  return new Map(fields.map(([name, { storedAs }]) => [storedAs ?? name, name]));
}

function fieldNamed(name: string): StoredField | undefined {
  return STORED_FIELDS[name as FieldName];
}

function renamed(
  fields: object,
  newNameOf: (name: string) => string | undefined,
): Record<string, unknown> {
  const result: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(fields)) {
    if (value !== undefined) result[newNameOf(name) ?? name] = value;
  }
  return result;
}
