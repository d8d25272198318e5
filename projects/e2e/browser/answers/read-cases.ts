import type { RequestHandler } from 'express';
import { bolt, cutOff, html, json, redirect, reply } from './replies';
import { UNCHANGED } from './write-case';

export interface ReadCase {
  readonly name: string;
  readonly call: 'getAll' | 'getById';
  readonly answer: RequestHandler;
  readonly routes?: Record<string, RequestHandler>;
  readonly cached: string[];
  /** What `status().error` and `errors$` must say. */
  readonly error?: RegExp;
}

/** V8's, SpiderMonkey's and JavaScriptCore's words for a stray bracket. */
const PARSER_MESSAGE = /Unexpected token '\]'|unexpected character|Unexpected comma/;

export const READ_CASES: ReadCase[] = [
  {
    name: '206 evicts nothing',
    call: 'getAll',
    answer: json(206, [bolt(7)], { 'Content-Range': 'items 0-0/2' }),
    cached: ['7 Bolt', '8 Pin'],
  },
  ...['/api/widgets/', '/v2/api/widgets'].map((path): ReadCase => ({
    name: `a redirect to ${path} still gives the whole list`,
    call: 'getAll',
    answer: redirect(301, path),
    routes: { [`GET ${path}`]: json(200, [bolt(7)]) },
    cached: ['7 Bolt'],
  })),
  {
    name: 'an empty list from /login evicts nothing',
    call: 'getAll',
    answer: redirect(302, '/login'),
    routes: { 'GET /login': json(200, []) },
    cached: UNCHANGED,
  },
  {
    name: '404 from /login evicts nothing',
    call: 'getById',
    answer: redirect(302, '/login'),
    cached: UNCHANGED,
  },
  {
    name: '404 after a last slash evicts the entity',
    call: 'getById',
    answer: redirect(301, '/api/widgets/7/'),
    cached: ['8 Pin'],
  },
  { name: 'a page evicts nothing', call: 'getAll', answer: html(200), cached: UNCHANGED },
  {
    name: 'a list that is cut off evicts nothing',
    call: 'getAll',
    answer: cutOff,
    cached: UNCHANGED,
  },
  {
    name: "broken JSON gives the parser's message",
    call: 'getAll',
    answer: reply(200, '[{"id":1},]', { 'Content-Type': 'application/json' }),
    cached: UNCHANGED,
    error: PARSER_MESSAGE,
  },
  {
    name: 'ids that were rounded refuse the list',
    call: 'getAll',
    answer: reply(200, '[{"id":9007199254740992},{"id":9007199254740993}]'),
    cached: UNCHANGED,
    error: /9007199254740992|safe|rounded/i,
  },
];
