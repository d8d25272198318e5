import { StorageError } from '../storage/storage-error';
import { CachedHttpServiceOptions } from './cached-http-options';
import { isRecord } from './json';
import { RequestOptions } from './network/request';
import { ID_PLACEHOLDER } from './urls/item-url';

const CREDENTIAL_HEADERS = ['authorization', 'proxy-authorization', 'cookie'];

/** The characters that RFC 9110 allows in a header's name, and that a browser does in its value. */
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Throws `'invalid'`, with the option's name, for the first option that cannot work. */
export function checkOptions<T extends object>(options: CachedHttpServiceOptions<T>): void {
  const { url, itemUrl } = options;
  const refuse = (problem: string): never => {
    throw new StorageError('invalid', url, problem);
  };

  if (!isName(url)) refuse('url must be a non-empty string');
  if (itemUrl !== undefined && !(isName(itemUrl) && itemUrl.includes(ID_PLACEHOLDER))) {
    refuse(`itemUrl must contain ${ID_PLACEHOLDER}`);
  }
  for (const name of ['toBody', 'fromRow', 'fromList', 'findCreated'] as const) {
    const option = options[name];
    if (option !== undefined && typeof option !== 'function') refuse(`${name} must be a function`);
  }
  for (const name of ['versionKey', 'etagKey', 'clientKey'] as const) {
    const option = options[name];
    if (option !== undefined && !isName(option)) refuse(`${name} must be the name of a field`);
  }
  checkRequestOptions(options, url);
}

/** The same for the options that a service and an action have in common. */
export function checkRequestOptions({ headers, timeout }: RequestOptions, url: string): void {
  if (timeout !== undefined && !(timeout > 0)) {
    throw new StorageError('invalid', url, 'timeout must be above 0');
  }
  checkHeaders(headers, url);
}

/** Throws `'invalid'` for headers that a browser would refuse, or that must not be stored. */
function checkHeaders(headers: unknown, url: string): void {
  if (headers === undefined) return;
  const isPlainObject = isRecord(headers) && typeof headers['keys'] !== 'function';
  if (!isPlainObject) throw new StorageError('invalid', url, 'headers must be a plain object');

  for (const [name, value] of Object.entries(headers)) {
    if (CREDENTIAL_HEADERS.includes(name.toLowerCase())) {
      const problem = `headers are stored with a write, so ${name} belongs in an interceptor`;
      throw new StorageError('invalid', url, problem);
    }
    if (!HEADER_NAME.test(name) || typeof value !== 'string' || !HEADER_VALUE.test(value)) {
      const problem = `headers has an entry that cannot be sent: ${JSON.stringify(name)}`;
      throw new StorageError('invalid', url, problem);
    }
  }
}

function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}
