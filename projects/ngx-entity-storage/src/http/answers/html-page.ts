import { headerOf, LostText, parseErrorOf, ServerAnswer } from './answer';

/** `'unsure'` only occurs on fetch, which does not keep the text. */
export type PageVerdict = 'page' | 'no-page' | 'unsure';

/** No page is shorter, and no message such as "Saved successfully" is likely to be longer. */
const LONGEST_SURE_MESSAGE = 40;
const LONGEST_POSSIBLE_MESSAGE = 256;

/** Whether the body is an HTML page, such as a Wi-Fi login. Servers call a plain `OK` HTML too. */
export function pageVerdict(answer: ServerAnswer): PageVerdict {
  const { body } = answer;
  const type = headerOf(answer, 'Content-Type')?.toLowerCase() ?? '';
  if (body.kind === 'json') return 'no-page';
  if (body.kind === 'lost-text') return verdictWithoutText(body, type);
  // A JSON string may hold markup. A page that is only labelled JSON does not parse.
  if (type.includes('json') && !parseErrorOf(answer)) return 'no-page';

  const hasPageTag = /<html|<!doctype/i.test(body.text);
  const startsWithTag = body.text.trimStart().startsWith('<');
  return hasPageTag || (startsWithTag && !isXml(type)) ? 'page' : 'no-page';
}

/** Whether the body is a page, or may be one. */
export function mayBePage(answer: ServerAnswer): boolean {
  return pageVerdict(answer) !== 'no-page';
}

function verdictWithoutText({ start, bytes = Infinity }: LostText, type: string): PageVerdict {
  if (isXml(type)) return 'no-page';
  if (start === '<') return 'page';
  if (bytes <= LONGEST_SURE_MESSAGE) return 'no-page';
  if (type.includes('html')) return bytes > LONGEST_POSSIBLE_MESSAGE ? 'page' : 'unsure';

  // An interceptor that replaces the error may have left neither the type nor the size.
  const mayClaimToBeJson = type.includes('json') || (!type && bytes === Infinity);
  return mayClaimToBeJson && start === undefined ? 'unsure' : 'no-page';
}

function isXml(type: string): boolean {
  return type.includes('xml') && !type.includes('html');
}
