import { json } from 'node:stream/consumers';
import { widget, widgets } from '../page/widget.js';

const CHANGED_ROWS = 10;

/** A REST collection of `size` widgets at `/api/<size>/widgets`, with pages and changes. */
export function createApi() {
  /** Made once, so that the server costs every contender the same, and little. */
  const texts = new Map();
  let writes = 0;

  function list(size, query) {
    if (query.has('changed')) {
      const changed = (_, at) => ({ ...widget((at * size) / CHANGED_ROWS), stock: 100 + ++writes });
      return JSON.stringify(Array.from({ length: CHANGED_ROWS }, changed));
    }
    const offset = Number(query.get('offset'));
    const count = Math.min(Number(query.get('limit') ?? size), size - offset);
    const name = `${offset}+${count}`;
    if (!texts.has(name)) texts.set(name, JSON.stringify(widgets(offset, count)));
    return texts.get(name);
  }

  return async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    const isCreate = request.method === 'POST';
    const text = isCreate
      ? JSON.stringify({ ...(await json(request)), id: `n${++writes}` })
      : list(Number(pathname.split('/')[2]), searchParams);
    const headers = { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' };
    response.writeHead(isCreate ? 201 : 200, headers).end(text);
  };
}
