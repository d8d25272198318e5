import { headerOf, InterceptorError, ServerAnswer } from './answer';

/** The milliseconds that `Retry-After` asks for, or undefined if there is no such header. */
export function retryAfterOf(
  answer: ServerAnswer | InterceptorError,
  now: number,
): number | undefined {
  const header = headerOf(answer, 'Retry-After')?.trim();
  if (!header) return undefined;
  const seconds = Number(header);
  if (Number.isFinite(seconds)) return Math.max(0, seconds * 1000);

  // A date is by the server's clock, and this device's may be hours off.
  const serverNow = Date.parse(headerOf(answer, 'Date') ?? '') || now;
  const delay = Date.parse(header) - serverNow;
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}
