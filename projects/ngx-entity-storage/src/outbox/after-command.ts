import { Command, Entry, withoutData } from './entry';

/** What a command makes of its entry. If it comes too late, it is the same entry. */
export function afterCommand(entry: Entry, { command, rev, key, body, force }: Command): Entry {
  const { state, attempts } = entry;
  if (command === 'discard')
    return state === 'pending' || state === 'failed' ? withoutData(entry) : entry;
  if (state !== 'failed' || rev < entry.rev) return entry;

  const { reason, status = 0, response, strikes, busy, ...rest } = entry;
  const retried: Entry = { ...rest, state: 'pending' };
  // Where the server may have acted on any attempt, the same request keeps its key. Where it
  // plainly refused the only one, it might just repeat that refusal to the same key.
  const refused = attempts === 1 && status >= 400 && status < 500 && status !== 409;
  if (!body && !force && !refused) return retried;
  return {
    ...retried,
    ...(force && { etag: undefined, after: undefined }),
    body: body ?? entry.body,
    key,
    attempts: undefined,
  };
}
