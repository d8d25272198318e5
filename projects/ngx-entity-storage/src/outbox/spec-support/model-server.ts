import { HttpErrorResponse, HttpRequest, HttpResponse } from '@angular/common/http';

export interface Item {
  id: number | string;
  /** Names the write that last changed it. */
  op: number;
  /** Names the create. */
  born?: number;
  parent?: number | string;
}

/** The number of the create that an id comes from. */
export const numberOf = (id: unknown) => parseInt(`${id}`.replace(/^s/, ''));

/** A REST collection that records each write that it carries out. */
export class ModelServer {
  /** By the number of their create. */
  readonly items = new Map<string, Item>();
  readonly applied: HttpRequest<Item>[] = [];
  readonly complaints: string[] = [];
  readonly #requests = new Map<string | null, string>();
  readonly #answers = new Map<string | null, HttpResponse<unknown> | HttpErrorResponse>();
  #lastId = 0;

  /** @param hasSlugs Ids are such as `s7-0`, and every third edit gives its entity another. */
  constructor(
    readonly honoursKey: boolean,
    readonly hasSlugs = false,
  ) {}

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
    const askedId = url.split('/').pop();
    const number = method === 'POST' ? ++this.#lastId : numberOf(askedId);
    const old = this.items.get(`${number}`);
    if (method !== 'POST' && `${old?.id}` !== askedId)
      return new HttpErrorResponse({ status: 404 });
    this.applied.push(request);
    const isRenamed = !old || Number(body?.op) % 3 === 0;
    const id = this.hasSlugs && isRenamed ? `s${number}-${body?.op}` : (old?.id ?? number);
    if (method === 'DELETE') this.items.delete(`${number}`);
    else this.items.set(`${number}`, { ...(method === 'PATCH' && old), ...(body as Item), id });
    return new HttpResponse({ body: structuredClone(this.items.get(`${number}`) ?? null) });
  }
}
