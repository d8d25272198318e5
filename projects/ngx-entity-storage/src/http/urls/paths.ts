/** An integer, a UUID or a long hexadecimal string. */
const PLAIN_ID = /^(\d+|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{16,})$/i;

const SIGN_IN_WORD = /(^|[-_])(log|sign)[-_]?(in|on)$|^(auth|authenticate|authorize|sso)$/;

export function isPlainId(text: string): boolean {
  return PLAIN_ID.test(text);
}

const ORIGIN = /^([a-z][\w+.-]*:)?\/\/[^/?#]*/i;

/** The scheme and the host of a URL. It is empty for a relative one. */
export function originOf(url: string): string {
  return ORIGIN.exec(url)?.[0] ?? '';
}

/** The path of an absolute or a relative URL. */
export function pathOf(url: string): string {
  const [withoutQuery] = url.split(/[?#]/);
  return withoutQuery.replace(ORIGIN, '');
}

/** The decoded segments of a URL's path. `Widgets(7)` and `Widgets('a')` count as two. */
export function segmentsOf(url: string): string[] {
  const segments = pathOf(url).split('/').filter(Boolean).map(decode);
  return segments.flatMap((segment) => {
    const [, name, key] = /^([\w.]+)\((.+)\)$/s.exec(segment) ?? [];
    return name ? [name, unquote(key)] : [segment];
  });
}

/** A segment without what an interceptor may change: the letter case, and a suffix like `.json`. */
export function stemOf(segment = ''): string {
  return withoutSuffix(segment).toLowerCase();
}

export function withoutSuffix(segment: string): string {
  return segment.replace(/\.[a-z]+$/i, '');
}

export function hasSamePath(url: string, otherUrl: string): boolean {
  const stemsOf = (text: string): string => segmentsOf(text).map(stemOf).join('/');
  return stemsOf(url) === stemsOf(otherUrl);
}

/** The stem of the last segment. For a collection's URL, this is the collection's name. */
export function lastStemOf(url: string): string {
  return stemOf(segmentsOf(url).at(-1));
}

/** The segments after a collection's name, or undefined if the URL has none of its names. */
export function segmentsUnder(url: string, names: readonly string[]): string[] | undefined {
  const segments = segmentsOf(url);
  for (let index = segments.length - 1; index >= 0; index--) {
    if (names.includes(stemOf(segments[index]))) return segments.slice(index + 1);
  }
  return undefined;
}

/** Whether a request has ended at a word for signing in, which its own URL did not end in. */
export function leadsToSignIn(askedUrl: string, finalUrl: string): boolean {
  const word = lastStemOf(finalUrl);
  // Rails signs in at `/session/new`.
  const isNewSession = /sessions?\/new\/?$/i.test(pathOf(finalUrl));
  return (SIGN_IN_WORD.test(word) || isNewSession) && word !== lastStemOf(askedUrl);
}

/** A part of a URL as text. One that is malformed stays as it is. */
export function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function unquote(key: string): string {
  const isQuoted = /^'.*'$/s.test(key);
  return isQuoted ? key.slice(1, -1).replaceAll("''", "'") : key;
}
