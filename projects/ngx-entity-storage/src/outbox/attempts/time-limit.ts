import { DEFAULT_TIMEOUT } from '../../http/network/request';
import { PendingEntry } from '../entries/entry';

/** A request gets this many timeouts, so that a slow POST is not cut off and repeated for ever. */
const TIMEOUTS_PER_REQUEST = 30;

/** The speed of a poor mobile uplink. */
const BYTES_PER_SECOND = 20_000;

/** The milliseconds that a try may take. They grow with the body, and double after each timeout. */
export function timeLimitOf(entry: PendingEntry): number {
  const { timeout = 0, timeouts = 0 } = entry;
  const basicLimit = TIMEOUTS_PER_REQUEST * Math.max(timeout, DEFAULT_TIMEOUT);
  const uploadTime = 1000 * Math.floor(sizeOfBody(entry) / BYTES_PER_SECOND);
  return (basicLimit + uploadTime) * 2 ** timeouts;
}

function sizeOfBody({ body, payload = body, files }: PendingEntry): number {
  const textSize = JSON.stringify(payload ?? '').length;
  const parts = files ? ([payload].flat() as { size?: number }[]) : [];
  return parts.reduce((sum, { size = 0 }) => sum + size, textSize);
}
