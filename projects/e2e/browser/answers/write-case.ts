import type { RequestHandler } from 'express';

export interface WriteCase {
  readonly name: string;
  readonly call: 'add' | 'update' | 'patch' | 'remove';
  /** The answer to the write. */
  readonly answer: RequestHandler;
  /** The answers to other requests, by method and path. Any that is not here gets 404. */
  readonly routes?: Record<string, RequestHandler>;
  readonly means: 'done' | 'unknown' | 'sign-in' | 'outage' | 'unsure' | 'refused' | 'unauthorized';
  /** The cache after a write that is done. Any other leaves it alone. */
  readonly cached?: string[];
  /** The cache after it has gone to `failed`, if that differs. */
  readonly cachedOnceFailed?: string[];
  /** Where a redirect led. The report names it beside the write's own URL. */
  readonly landsOn?: string;
  /** Only this backend is told enough. */
  readonly only?: 'xhr' | 'fetch';
  /** What it means in Firefox, whose JSON errors quote nothing of the text. */
  readonly inFirefox?: WriteCase['means'];
}

export const UNCHANGED = ['7 Nut', '8 Pin'];
export const CREATED = ['26 Bolt', ...UNCHANGED];
export const EDITED = ['7 Bolt', '8 Pin'];
export const REMOVED = ['8 Pin'];

export const done = (
  name: string,
  call: WriteCase['call'],
  answer: RequestHandler,
  cached: string[],
) => ({ name, call, answer, cached, means: 'done' }) satisfies WriteCase;
