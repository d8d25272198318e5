import type { RequestHandler } from 'express';
import { gzipSync } from 'node:zlib';

export const NUT = { id: 7, name: 'Nut', bin: 'A', quantity: 1 };
export const PIN = { ...NUT, id: 8, name: 'Pin' };
export const bolt = (id: number) => ({ ...NUT, id, name: 'Bolt' });

export const PAGE = `<!doctype html><html><body>${'<p>Welcome.</p>'.repeat(60)}</body></html>`;

export const reply =
  (status: number, body = '', headers: Record<string, string> = {}): RequestHandler =>
  (_request, response) =>
    void response.status(status).set(headers).end(body);

export const json = (status: number, body: unknown, headers = {}) =>
  reply(status, JSON.stringify(body), { 'Content-Type': 'application/json', ...headers });

export const html = (status: number, body = PAGE) =>
  reply(status, body, { 'Content-Type': 'text/html; charset=utf-8' });

export const redirect = (status: number, to: string) => reply(status, '', { Location: to });

/** Compressed and in chunks, as most servers send a page, so that no header gives its length. */
export const streamedHtml =
  (body: string): RequestHandler =>
  (_request, response) => {
    response.set({ 'Content-Type': 'text/html', 'Content-Encoding': 'gzip' });
    response.write(gzipSync(body));
    response.end();
  };

/** The connection drops in the middle of the body. */
export const cutOff: RequestHandler = (request, response) => {
  response.set({ 'Content-Type': 'application/json', 'Content-Length': '100' });
  response.write('[{"id":7,', () => request.socket.destroy());
};
