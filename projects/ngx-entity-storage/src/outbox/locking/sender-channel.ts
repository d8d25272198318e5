import { Observable, Subject } from 'rxjs';

/**
 * A tab that waits asks with `'ping'` whether the sender is alive, and the sender answers. A tab
 * that gets the lock says `'taken'`.
 */
export type SenderMessage = 'ping' | 'alive' | 'taken';

export interface SenderChannel {
  /** It completes when the channel is closed. */
  readonly messages: Observable<SenderMessage>;
  post(message: SenderMessage): void;
  close(): void;
}

/**
 * A line to the other tabs that want a lock. A hidden tab may get only one timer a minute, but it
 * gets each message at once, so only silence here shows that it has stopped.
 */
export function openSenderChannel(window: Window | null, name: string): SenderChannel {
  const messages = new Subject<SenderMessage>();
  const Channel = (window as (Window & typeof globalThis) | null)?.BroadcastChannel;
  const channel = Channel && new Channel(name);
  if (channel) channel.onmessage = ({ data }) => messages.next(data as SenderMessage);
  return {
    messages,
    post: (message) => channel?.postMessage(message),
    close() {
      channel?.close();
      messages.complete();
    },
  };
}
