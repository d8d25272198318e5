import { applyPushes, CachedHttpService } from 'ngx-entity-storage';
import { finalize, fromEvent, map } from 'rxjs';

/** Stores what the server pushes. Each event is JSON, with `rows` or `removedIds`. */
export function followEvents<T extends object>(api: CachedHttpService<T>, url: string) {
  const events = new EventSource(url, { withCredentials: true });
  const pushes = fromEvent<MessageEvent>(events, 'message').pipe(
    map(({ data }) => JSON.parse(data)),
  );
  return applyPushes(api, pushes).pipe(finalize(() => events.close()));
}
