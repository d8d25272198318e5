import { Command, Entry } from './entry';

/** What a command makes of its entry. If it comes too late, it is the same entry. */
export function afterCommand(entry: Entry, { command, rev, key, body, force }: Command): Entry {
  const { state, status = 0 } = entry;
  const cleared = { ...entry, reason: undefined, status: undefined, response: undefined };
  if (command === 'discard') {
    const open = state === 'pending' || state === 'failed';
    return open ? { ...cleared, state: 'done', body: undefined, lastError: undefined } : entry;
  }
  if (state !== 'failed' || rev < entry.rev) return entry;

  const retried: Entry = { ...cleared, state: 'pending', strikes: undefined, busy: undefined };
  // After a 409 or a 500 the server may have acted, so the same request keeps its key. After a
  // plain refusal, a server that honours the key would only repeat that refusal.
  if (!body && !force && (status < 400 || status >= 500 || status === 409)) return retried;
  return {
    ...retried,
    ...(force && { etag: undefined, after: undefined }),
    body: body ?? entry.body,
    key,
    attempts: undefined,
  };
}
