import { unwrap } from '../../decoding/envelope';
import { findLoss } from '../../decoding/json/find-loss';
import { StorageError } from '../../storage/storage-error';

/** What decides how long a copy is kept. It can be read without parsing the response. */
export interface CopyHeader {
  /** When the request was made, in microseconds. No two requests of one page have the same. */
  readonly order: number;
  readonly expires?: number;
  /** How many are kept of the copies that have this `max`. The default is `DEFAULT_MAX`. */
  readonly max?: number;
}

/** A saved response. */
export interface Copy extends CopyHeader {
  readonly json: string;
}

/** The number of answers that `cachedResource` keeps. */
export const DEFAULT_MAX = 50;

let lastOrder = 0;

/** An order after that of every earlier request. It follows the clock, so that tabs agree. */
export function nextOrder(): number {
  lastOrder = Math.max(Date.now() * 1000, lastOrder + 1);
  return lastOrder;
}

/** The envelope of a record, which is how `cachedResource` has always stored its answers. */
export function copyToText({ order, expires, max, json }: Copy): string {
  return `{"@nes":${JSON.stringify({ order, expires, max })},"data":${json}}`;
}

/** Undefined for anything but the text of a copy. */
export function copyFromText(text: unknown): Copy | undefined {
  if (typeof text !== 'string') return undefined;
  try {
    const { header, payload } = unwrap(text);
    const { order } = header;
    return typeof order === 'number' ? { ...(header as CopyHeader), json: payload } : undefined;
  } catch {
    // The server's next answer replaces it.
    return undefined;
  }
}

/** Throws for what JSON would garble, which only an interceptor can have put in an answer. */
export function assertStorable(url: string, body: unknown): void {
  const loss = findLoss({ body }, undefined);
  if (loss) throw new StorageError('invalid', url, `JSON would lose response${loss}`);
}

export function expiryOf(ttl = Infinity): number | undefined {
  return ttl < Infinity ? Date.now() + ttl : undefined;
}

export function hasExpired({ expires = Infinity }: CopyHeader): boolean {
  return expires <= Date.now();
}

/** In milliseconds. Within one of those, the orders of two tabs say nothing. */
export function askedAt({ order }: CopyHeader): number {
  return Math.floor(order / 1000);
}

/** Whether a stored copy answers a later request than this one does, as another tab's may. */
export function isOvertaken(copy: CopyHeader, stored: CopyHeader | undefined): boolean {
  return !!stored && !isFromFuture(stored) && askedAt(stored) > askedAt(copy);
}

/** The names of the stored copies that go when one more is added: the useless, and the oldest. */
export function surplusOf(
  stored: ReadonlyMap<string, CopyHeader | undefined>,
  { max = DEFAULT_MAX }: CopyHeader,
): string[] {
  const useless: string[] = [];
  const rivals: { name: string; order: number }[] = [];
  for (const [name, header] of stored) {
    if (!header || hasExpired(header)) useless.push(name);
    else if ((header.max ?? DEFAULT_MAX) === max) {
      rivals.push({ name, order: isFromFuture(header) ? 0 : header.order });
    }
  }
  const oldest = rivals.sort((a, b) => b.order - a.order).slice(max - 1);
  return [...useless, ...oldest.map(({ name }) => name)];
}

/** True once the clock has been set back. Such a copy must not pass for the newest. */
function isFromFuture(header: CopyHeader): boolean {
  return askedAt(header) > askedAt({ order: nextOrder() });
}
