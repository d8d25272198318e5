import type { RequestHandler } from 'express';
import { REDIRECT_CASES } from './redirect-cases';
import { bolt, html, json, PAGE, reply, streamedHtml } from './replies';
import { CREATED, done, EDITED, REMOVED, UNCHANGED, type WriteCase } from './write-case';

const UUID = '3f2b8c1e-5d4a-4b6f-9a7e-0c1d2e3f4a5b';
const TEXT = { 'Content-Type': 'text/plain' };

const accepted: WriteCase[] = [
  done('201 with a page', 'add', html(201), UNCHANGED),
  done('201 with a Location', 'add', reply(201, '', { Location: '/api/widgets/26' }), CREATED),
  done(
    '201 with a Location that goes deeper',
    'add',
    reply(201, '', { Location: '/api/widgets/26/jobs/3' }),
    UNCHANGED,
  ),
  done('201 with a number', 'add', html(201, '26'), CREATED),
  done('201 with a word', 'add', reply(201, 'Created', TEXT), UNCHANGED),
  {
    ...done('201 with a UUID', 'add', html(201, UUID), [`${UUID} Bolt`, ...UNCHANGED]),
    only: 'xhr',
  },
  { ...done('201 with a UUID', 'add', html(201, UUID), UNCHANGED), only: 'fetch' },
  done('200 with the entity as text/html', 'add', html(200, JSON.stringify(bolt(26))), CREATED),
  done('202 with a job', 'add', json(202, { id: 8, status: 'queued' }), UNCHANGED),
  ...['OK', 'Saved successfully', '1 record inserted'].map((text) =>
    done(`200 "${text}" as text/html`, 'update', html(200, text), EDITED),
  ),
  done('200 with no body', 'patch', reply(200), EDITED),
  done('200 with no body as text/html', 'patch', html(200, ''), EDITED),
  done('200 with a receipt', 'update', json(200, { ok: true }), EDITED),
  done('204 as text/html', 'update', html(204, ''), EDITED),
  done('205', 'update', reply(205), EDITED),
  done('404 with a page', 'remove', html(404), REMOVED),
  done('410', 'remove', reply(410), REMOVED),
];

const pages: Record<string, RequestHandler> = {
  'a page': html(200),
  'a page after white space': html(200, `\n\n  ${PAGE}`),
  'a page after a warning': html(200, `Warning: x<br>${PAGE}`),
  'a compressed page after a warning': streamedHtml(`Warning: x<br>${PAGE}`),
};

/** Fetch loses the text, and its length fits a page as well as a message. */
const shortPage = {
  name: '200 with a short page after a warning',
  call: 'add',
  answer: html(200, 'Warning: x<br><!doctype html><title>Sign in</title>'),
} as const;

const mislabelledPage = {
  name: '200 with a page as application/json',
  call: 'add',
  answer: reply(200, PAGE, { 'Content-Type': 'application/json' }),
  means: 'outage',
} as const;

const notAccepted: WriteCase[] = [
  { ...mislabelledPage, only: 'xhr' },
  { ...mislabelledPage, only: 'fetch', inFirefox: 'unsure' },
  { ...shortPage, means: 'outage', only: 'xhr' },
  { ...shortPage, means: 'unsure', only: 'fetch' },
  ...Object.entries(pages).map(([page, answer]): WriteCase => ({
    name: `200 with ${page}`,
    call: 'add',
    answer,
    means: 'outage',
  })),
  ...[409, 413, 425].map((status): WriteCase => ({
    name: `${status} with Retry-After`,
    call: 'update',
    answer: reply(status, '', { 'Retry-After': '60' }),
    means: 'outage',
  })),
  {
    name: '409 with a message and Retry-After',
    call: 'update',
    answer: json(409, { message: 'Locked' }, { 'Retry-After': '60' }),
    means: 'outage',
  },
  { name: '413', call: 'update', answer: reply(413), means: 'refused' },
  { name: '404', call: 'update', answer: reply(404), means: 'refused', cachedOnceFailed: REMOVED },
  { name: '300, which no browser follows', call: 'remove', answer: reply(300), means: 'refused' },
];

export const WRITE_CASES = [...REDIRECT_CASES, ...accepted, ...notAccepted];
