import { HttpErrorResponse, HttpRequest, HttpResponse } from '@angular/common/http';

export interface Item {
  id: number | string;
  /** Names the write that last changed it. */
  op: number;
  /** Names the create. */
  born?: number;
  parent?: number | string;
}

/** A REST collection that records each write that it carries out. */
export class ModelServer {
  readonly items = new Map<string, Item>();
  readonly applied: HttpRequest<Item>[] = [];
  readonly complaints: string[] = [];
  readonly #requests = new Map<string | null, string>();
  readonly #answers = new Map<string | null, HttpResponse<unknown> | HttpErrorResponse>();
  #lastId = 0;

  constructor(readonly honoursKey: boolean) {}

  /** Checks a request as it leaves, whether or not it will arrive. */
  inspect(request: HttpRequest<Item>) {
    const [key, text] = [
      request.headers.get('Idempotency-Key'),
      request.url + request.serializeBody(),
    ];
    if (text.includes('tmp-')) this.complaints.push(`a temporary id was sent: ${text}`);
    if (key && (this.#requests.get(key) ?? text) !== text)
      this.complaints.push(`altered under its key: ${text}`);
    this.#requests.set(key, text);
  }

  handle(request: HttpRequest<Item>) {
    if (request.method === 'GET')
      return new HttpResponse({ body: structuredClone([...this.items.values()]) });
    const key = request.headers.get('Idempotency-Key');
    const answer = (this.honoursKey && key && this.#answers.get(key)) || this.#write(request);
    this.#answers.set(key, answer);
    return answer;
  }

  #write(request: HttpRequest<Item>) {
    const { method, url, body } = request;
    const id = method === 'POST' ? ++this.#lastId : Number(url.split('/').pop());
    const old = this.items.get(`${id}`);
    if (method !== 'POST' && !old) return new HttpErrorResponse({ status: 404 });
    this.applied.push(request);
    if (method === 'DELETE') this.items.delete(`${id}`);
    else this.items.set(`${id}`, { ...(method === 'PATCH' && old), ...(body as Item), id });
    return new HttpResponse({ body: structuredClone(this.items.get(`${id}`) ?? null) });
  }
}
