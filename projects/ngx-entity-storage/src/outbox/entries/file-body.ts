/** What the queue shows of a file. Its bytes are in IndexedDB. */
interface FileSummary {
  readonly fileName?: string;
  readonly type: string;
  readonly size: number;
}

type FormPart = { readonly name: string } & ({ readonly value: unknown } | FileSummary);

/** A body that is not JSON, taken apart into plain data and files. */
export interface FileBody {
  readonly body: 'blob' | 'form';
  readonly payload: FileSummary | readonly FormPart[];
  readonly blobs: readonly Blob[];
}

/** Undefined for any body but a `Blob`, a `File` or `FormData`. */
export function splitFileBody(body: unknown): FileBody | undefined {
  if (body instanceof Blob) return { body: 'blob', payload: summaryOf(body), blobs: [body] };
  if (!(body instanceof FormData)) return undefined;

  const parts: FormPart[] = [];
  const blobs: Blob[] = [];
  body.forEach((value, name) => {
    const isText = typeof value === 'string';
    parts.push(isText ? { name, value } : { name, ...summaryOf(value) });
    if (!isText) blobs.push(value);
  });
  return { body: 'form', payload: parts, blobs };
}

/** Puts a body together again, from its plain data, which may have gained real ids, and its files. */
export function joinFileBody({ body, payload, blobs }: FileBody): Blob | FormData {
  if (body === 'blob') return blobs[0];
  const form = new FormData();
  const unusedBlobs = [...blobs];
  for (const part of payload as readonly FormPart[]) {
    if ('value' in part) form.append(part.name, `${part.value}`);
    else form.append(part.name, unusedBlobs.shift() as Blob, part.fileName);
  }
  return form;
}

function summaryOf(blob: Blob): FileSummary {
  const fileName = blob instanceof File ? blob.name : undefined;
  return { fileName, type: blob.type, size: blob.size };
}
