/** One read that the server answered. */
export interface Fetch {
  /** `''` for the whole list, `?page=2` for a query, `/7` for one entity. */
  readonly request: string;
  readonly askedAt: number;
  readonly fetchedAt: number;
  /** The ids in the answer. The whole list has them only if it is empty. */
  readonly ids?: readonly string[];
  /** The fingerprint of the rows in the answer. */
  readonly hash?: string;
}

/** How many queries are remembered, and how many reads by id. */
const LIMIT = 50;

/** The log of a service's reads, newest first. It only describes the cache, so damage empties it. */
export function parseFetches(text: string | null): Fetch[] {
  try {
    return (JSON.parse(text ?? '') as Fetch[]).filter(
      ({ request, fetchedAt, ids = [] }) =>
        typeof request === 'string' && typeof fetchedAt === 'number' && Array.isArray(ids),
    );
  } catch {
    // Without the log the entities are still served, only with no age.
    return [];
  }
}

export function withFetch(fetches: readonly Fetch[], fetch: Fetch): Fetch[] {
  let count = 1;
  const keep = ({ request }: Fetch): boolean =>
    request !== fetch.request && (request[0] !== fetch.request[0] || ++count <= LIMIT);
  return [fetch, ...fetches.filter(keep)];
}

/** The newest read that says something about an entity. */
export function fetchOfEntity(fetches: readonly Fetch[], id: string): Fetch | undefined {
  return fetches.find(({ request, ids }) => !request || request === `/${id}` || ids?.includes(id));
}
