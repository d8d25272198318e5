import { HttpRequest } from '@angular/common/http';
import { html, PAGE, Reply } from '../../http/spec-support/replies';

/** Answers to a request that the server has not acted on. Some look like a success. */
export function mishaps({ method, url }: HttpRequest<unknown>): Reply[] {
  const missedCreate = { status: 200, json: [], redirect: `${url}/` };
  const pageAsJson = { status: 200, text: PAGE, headers: { 'Content-Type': 'application/json' } };
  return [
    ...[0, 0, 500, 502, 503, 401, 422].map((status) => ({ status })),
    { status: 429, headers: { 'Retry-After': '3' } },
    { status: 409, headers: { 'Retry-After': '3' } },
    html(200),
    html(200, `Warning: x<br>${PAGE}`),
    // Firefox's fetch cannot tell this page from broken JSON, which a read rightly reports.
    method === 'GET' ? html(200) : pageAsJson,
    { status: 200, json: { message: 'Please sign in' }, redirect: '/login' },
    { status: 404, redirect: '/login' },
    ...(method === 'POST' ? [missedCreate] : []),
  ];
}

/** Answers to a write that the server has made. Some look like a failure, or name another id. */
export function disguises({ method, url }: HttpRequest<unknown>, id: number): Reply[] {
  const job = { status: 202, json: { id: 1, status: 'queued' } };
  if (method !== 'POST') {
    return [
      job,
      { status: 204 },
      { status: 200, json: { ok: true } },
      html(200, 'Saved successfully'),
    ];
  }
  return [
    job,
    { status: 200, json: { id, ok: true } },
    html(201, `${id}`),
    { status: 201, text: PAGE, headers: { 'Content-Type': 'text/html', Location: `${url}/${id}` } },
    { ...html(200), redirect: `${url}/${id}` },
  ];
}
