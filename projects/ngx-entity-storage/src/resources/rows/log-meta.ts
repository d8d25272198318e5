import { untracked } from '@angular/core';
import { Endpoint, ownerOf } from '../../http/endpoint';
import { assertJson, copyAsJson } from '../../http/json';
import { withReadChanged } from '../../http/log/edit-log';
import { Read } from '../../http/reads/read';
import { messageOf, StorageError } from '../../storage/storage-error';

/** Stores a response's meta with its read. A fault in it does not cost the list. */
export function logMeta<T extends object, M>(
  endpoint: Endpoint<T>,
  read: Read,
  pickMeta: () => M,
): M | undefined {
  return untracked(() => {
    const { collection } = endpoint;
    const { url } = ownerOf(endpoint);
    let meta: M | undefined;
    try {
      meta = pickMeta();
      if (meta !== undefined) assertJson(meta, url);
      const changes = { meta: copyAsJson(meta) };
      collection.cache().editLog(url, (log) => withReadChanged(log, read, changes));
    } catch (cause) {
      const problem = `meta failed, or gave what JSON cannot hold (${messageOf(cause)})`;
      collection.report(new StorageError('invalid', url, problem, { cause }));
    }
    return meta;
  });
}
