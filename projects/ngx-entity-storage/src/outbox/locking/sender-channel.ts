/** A tab that waits asks whether the sender is alive, and the sender answers. */
export type SenderMessage = 'ping' | 'alive';

export interface SenderChannel {
  post(message: SenderMessage): void;
  close(): void;
}

/**
 * A line to the other tabs that want a lock. A hidden tab may get only one timer a minute, but it
 * gets each message at once, so only silence here shows that it is frozen.
 */
export function openSenderChannel(
  window: Window | null,
  name: string,
  onMessage: (message: SenderMessage) => void,
): SenderChannel {
  const Channel = (window as (Window & typeof globalThis) | null)?.BroadcastChannel;
  const channel = Channel && new Channel(name);
  if (channel) channel.onmessage = ({ data }) => onMessage(data as SenderMessage);
  return {
    post: (message) => channel?.postMessage(message),
    close: () => channel?.close(),
  };
}
