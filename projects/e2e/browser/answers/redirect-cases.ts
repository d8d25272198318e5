import { bolt, html, json, NUT, PIN, redirect, reply } from './replies';
import { CREATED, done, EDITED, REMOVED, type WriteCase } from './write-case';

const WRITES = ['add', 'update', 'patch', 'remove'] as const;
/** After these a browser turns a POST into a GET. Other methods turn only after 303. */
const TO_GET = [301, 302, 303];
const SAME_METHOD = [307, 308];

const redirected = (status: number, to: string) => ({ answer: redirect(status, to), landsOn: to });

const toEntity: WriteCase[] = [
  ...TO_GET.map((status) => ({
    ...done(
      `${status} to the new entity's page`,
      'add',
      redirect(status, '/api/widgets/26'),
      CREATED,
    ),
    routes: { 'GET /api/widgets/26': html(200) },
  })),
  {
    ...done('303 to the new entity', 'add', redirect(303, '/api/widgets/26'), CREATED),
    routes: { 'GET /api/widgets/26': json(200, bolt(26)) },
  },
  {
    // `HttpClient` hides this redirect on both backends, so it looks like a Wi-Fi login.
    name: '303 to its own page',
    call: 'update',
    answer: redirect(303, '/api/widgets/7/'),
    routes: { 'GET /api/widgets/7/': html(200) },
    means: 'outage',
  },
  {
    ...done('303 to itself', 'patch', redirect(303, '/api/widgets/7'), EDITED),
    routes: { 'GET /api/widgets/7': json(200, bolt(7)) },
  },
  ...SAME_METHOD.flatMap((status): WriteCase[] => [
    {
      ...done(
        `${status} to a last slash, then 201`,
        'add',
        redirect(status, '/api/widgets/'),
        CREATED,
      ),
      routes: { 'POST /api/widgets/': json(201, bolt(26)) },
    },
    {
      ...done(
        `${status} to a new place, then 204`,
        'remove',
        redirect(status, '/v2/parts/7'),
        REMOVED,
      ),
      routes: { 'DELETE /v2/parts/7': reply(204) },
    },
  ]),
  ...[301, 302, ...SAME_METHOD].map((status) => ({
    ...done(
      `${status} to a new place, then the entity`,
      'update',
      redirect(status, '/v2/parts/7'),
      EDITED,
    ),
    routes: { 'PUT /v2/parts/7': json(200, bolt(7)) },
  })),
];

const toCollection: WriteCase[] = [
  ...TO_GET.map((status): WriteCase => ({
    name: `${status} to a last slash, then the list`,
    call: 'add',
    ...redirected(status, '/api/widgets/'),
    routes: { 'GET /api/widgets/': json(200, [NUT, PIN]) },
    means: 'unknown',
  })),
  {
    name: '302 to a sign-in page under the collection',
    call: 'add',
    ...redirected(302, '/api/widgets/sign_in'),
    routes: { 'GET /api/widgets/sign_in': html(200) },
    means: 'unknown',
  },
  {
    name: '302 to the collection, then 404',
    call: 'remove',
    ...redirected(302, '/api/widgets'),
    means: 'unknown',
    only: 'fetch',
  },
];

const toElsewhere: WriteCase[] = [
  ...WRITES.flatMap((call): WriteCase[] => [
    {
      name: '302 to /login, which has JSON for a GET only',
      call,
      ...redirected(302, '/login'),
      routes: { 'GET /login': json(200, { message: 'Please sign in' }) },
      means: 'sign-in',
    },
    {
      name: '303 to a page, /thanks',
      call,
      ...redirected(303, '/thanks'),
      routes: { 'GET /thanks': html(200) },
      means: 'sign-in',
    },
  ]),
  {
    name: '302 to /login, then a page that says 404',
    call: 'remove',
    ...redirected(302, '/login'),
    routes: { 'DELETE /login': html(404) },
    means: 'sign-in',
  },
  {
    name: '307 to /login, then 405',
    call: 'add',
    ...redirected(307, '/login'),
    routes: { 'POST /login': reply(405) },
    means: 'sign-in',
  },
  {
    name: '302 to a sign-in page that has the write in its query',
    call: 'add',
    answer: redirect(302, '/accounts/login/?next=/api/widgets'),
    landsOn: '/accounts/login/',
    routes: { 'GET /accounts/login/': html(200) },
    means: 'sign-in',
  },
  {
    name: '303 to JSON in another place',
    call: 'patch',
    ...redirected(303, '/welcome'),
    routes: { 'GET /welcome': json(200, { message: 'Hello' }) },
    means: 'sign-in',
    only: 'fetch',
  },
  {
    name: '302 to /login, then 401',
    call: 'add',
    answer: redirect(302, '/login'),
    routes: { 'GET /login': reply(401) },
    means: 'unauthorized',
  },
  {
    name: '302 to a maintenance page, then 503',
    call: 'add',
    answer: redirect(302, '/maintenance'),
    routes: { 'GET /maintenance': html(503) },
    means: 'outage',
  },
  {
    name: '307 to a last slash, then 422',
    call: 'add',
    answer: redirect(307, '/api/widgets/'),
    routes: { 'POST /api/widgets/': json(422, { name: 'is taken' }) },
    means: 'refused',
  },
];

export const REDIRECT_CASES = [...toEntity, ...toCollection, ...toElsewhere];
