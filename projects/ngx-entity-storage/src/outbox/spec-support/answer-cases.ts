import { Backend, html, PAGE, Reply } from '../../http/spec-support/replies';
import { API, bolt } from '../../http/spec-support/widget-app';

type Call = 'add' | 'update' | 'patch' | 'remove';
export type Meaning = 'done' | 'unknown' | 'sign-in' | 'outage' | 'unauthorized' | 'rejected';

/** A write to the widget 1, or a create of a nut, its answer, and what that proves. */
export type AnswerCase = [
  name: string,
  call: Call,
  reply: Reply,
  meaning: Meaning,
  more?: { only?: Backend; createdId?: number | string },
];

const UUID = '3f2b8c1e-5d4a-4b6f-9a7e-0c1d2e3f4a5b';
const nut26 = { id: 26, name: 'nut' };
const id26 = { createdId: 26 };
const located = (status: number, Location: string) => ({ status, headers: { Location } });
const ALL_CALLS = ['add', 'update', 'patch', 'remove'] as const;

// prettier-ignore
export const ANSWER_CASES: AnswerCase[] = [
  ['a new slash, then the list', 'add', { status: 200, json: [bolt], redirect: `${API}/` }, 'unknown'],
  ['a new slash, then a page of the list', 'add', { status: 200, json: { results: [] }, redirect: `${API}/` }, 'unknown'],
  ['a new slash, then rows in an envelope', 'add', { status: 200, json: { widgets: [bolt] }, redirect: `${API}/` }, 'unknown'],
  ["a receipt, after an interceptor's slash", 'add', { status: 200, json: { errors: [] }, rewritten: `${API}/` }, 'done'],
  ["rows in a receipt, after an interceptor's prefix", 'add', { status: 200, json: { made: [nut26] }, rewritten: `/v2${API}` }, 'done'],
  ['a sign-in page under the collection', 'add', { ...html(200), redirect: `${API}/sign_in` }, 'unknown'],
  ['404 from a sign-in page under the collection', 'remove', { status: 404, redirect: `${API}/sign_in` }, 'unknown'],
  ['404 from the collection', 'remove', { status: 404, redirect: API }, 'unknown'],
  ['a page deeper than the entity', 'add', { ...html(200), redirect: `${API}/26/edit` }, 'unknown'],
  ["the new entity's page", 'add', { ...html(200), redirect: `${API}/26` }, 'done', id26],
  ["the new entity's JSON page", 'add', { status: 200, json: {}, redirect: `${API}/26.json` }, 'done', id26],
  ['a page at a UUID', 'add', { ...html(200), redirect: `${API}/${UUID}/` }, 'done', { createdId: UUID }],
  ['the entity from elsewhere', 'add', { status: 200, json: nut26, redirect: '/v2/parts/26' }, 'done', id26],
  ['201 from elsewhere', 'add', { ...html(201), redirect: '/thanks' }, 'done'],
  ['204 from elsewhere', 'remove', { status: 204, redirect: '/v2/parts/1' }, 'done'],
  ['a receipt from its own entity', 'patch', { status: 200, json: {}, redirect: `${API}/1/` }, 'done'],
  ['404 from its own entity', 'remove', { status: 404, redirect: `${API}/1/` }, 'done'],
  ...ALL_CALLS.flatMap((call): AnswerCase[] => [
    ['JSON from /login', call, { status: 200, json: { message: 'Hello' }, redirect: '/login' }, 'sign-in'],
    ['404 from /login', call, { status: 404, redirect: `/accounts/login/?next=${API}` }, 'sign-in'],
    ['405 from /signin', call, { status: 405, redirect: '/signin' }, 'sign-in'],
    ['404 from /session/new', call, { status: 404, json: {}, redirect: '/session/new' }, 'sign-in'],
    ['a page from /thanks', call, { ...html(200), redirect: '/thanks' }, 'sign-in'],
    ['401 from /login', call, { status: 401, redirect: '/login' }, 'unauthorized'],
    ['503 from /maintenance', call, { ...html(503), redirect: '/maintenance' }, 'outage'],
    ['422 after a redirect', call, { status: 422, redirect: `${API}/` }, 'rejected'],
    ['a page', call, html(200), 'outage'],
    ['a page after a warning', call, html(200, `Warning: x<br>${PAGE}`), 'outage'],
    ['a few words as HTML', call, html(200, 'Saved successfully'), 'done'],
    ['words that start with a digit', call, html(200, '1 record inserted'), 'done'],
    ['an empty 200', call, { status: 200 }, 'done'],
    ['a receipt from a new host and name', call, { status: 200, json: {}, rewritten: 'https://x.test/v2/Parts(1)?a=b' }, 'done'],
  ]),
  ['the user, from /me', 'add', { status: 200, json: { id: 5, name: 'Ann' }, redirect: '/me' }, 'sign-in', { only: 'fetch' }],
  ...['/v2/api/widgets/1', '/api/WIDGETS/1.json', '/api/Widgets(1)', '/widgets?id=eq.1', '/parts/1'].map(
    (rewritten): AnswerCase => [`404 from ${rewritten}, by an interceptor`, 'remove', { status: 404, rewritten }, 'done'],
  ),
  ['a list from its own URL', 'add', { status: 200, json: [nut26] }, 'done'],
  ['XML', 'update', { status: 200, text: '<ok/>', headers: { 'Content-Type': 'text/xml' } }, 'done'],
  ['201 with a page', 'add', html(201), 'done'],
  ['201 with a number', 'add', html(201, '26'), 'done', id26],
  ['201 with a UUID', 'add', html(201, UUID), 'done', { only: 'xhr', createdId: UUID }],
  ['201 with a word', 'add', html(201, 'Created'), 'done'],
  ['200 with a count', 'add', { status: 200, json: 26 }, 'done'],
  ["a job's receipt", 'add', { status: 202, json: { id: 1, status: 'queued' } }, 'done'],
  ["a job's receipt with 200", 'add', { status: 200, json: { id: 1, status: 'queued' } }, 'done'],
  ['202 with the entity', 'add', { status: 202, json: nut26 }, 'done', id26],
  ['an id that may be rounded', 'add', { status: 201, json: { id: 2 ** 53, name: 'nut' } }, 'done'],
  ['a Location with a suffix', 'add', located(201, `${API}/26.json`), 'done', id26],
  ['a Location with a key', 'add', located(201, 'Widgets(26)'), 'done', id26],
  ['a Location below the entity', 'add', located(201, `${API}/26/jobs/3`), 'done'],
  ['the Location of a job', 'add', located(201, '/api/jobs/3'), 'done'],
  ['a malformed Location', 'add', located(201, `${API}/%zz`), 'done'],
  ...[409, 413, 425].flatMap((status): AnswerCase[] => [
    [`${status} with Retry-After`, 'update', { status, headers: { 'Retry-After': '5' } }, 'outage'],
    [`${status}`, 'update', { status }, 'rejected'],
  ]),
];
