import { Injector, runInInjectionContext, untracked } from '@angular/core';
import { StorageError } from '../storage/storage-error';
import { EntityId } from '../store/entity-id';
import { CachedHttpService, SCOPED_ENDPOINT } from './cached-http-service';
import { Endpoint, endpointOf } from './endpoint';
import { fillPlaceholder, placeholdersOf } from './urls/item-url';

/** For each collection, the service of each pair of URLs. */
const scopesByCollection = /* @__PURE__ */ new WeakMap<object, Map<string, unknown>>();

/**
 * A service for one parent's entities, with the placeholders of `url` and `itemUrl` filled in.
 * The same values give the same service. It needs no injection context.
 *
 * @example
 * ```ts
 * // TaskApi has the url '/api/projects/{projectId}/tasks'.
 * scopedTo(inject(TaskApi), { projectId: 7 }).add({ title: 'Paint' }).subscribe();
 * ```
 */
export function scopedTo<T extends object>(
  api: CachedHttpService<T>,
  values: Record<string, EntityId>,
): CachedHttpService<T> {
  const parent = endpointOf<T>(api, 'scopedTo');
  const { collection } = parent;
  const { options } = collection;
  const url = fill(options.url, placeholdersOf(options.url), values);
  const itemUrl = options.itemUrl && fillAllButId(options.itemUrl, values);

  const scopes = scopesByCollection.get(collection) ?? new Map<string, unknown>();
  scopesByCollection.set(collection, scopes);
  const name = JSON.stringify([url, itemUrl]);
  if (!scopes.has(name)) {
    scopes.set(name, serviceFor({ ...parent, urls: { url, itemUrl }, isScoped: true }));
  }
  return scopes.get(name) as CachedHttpService<T>;
}

function fillAllButId(itemUrl: string, values: Record<string, EntityId>): string {
  const names = placeholdersOf(itemUrl).filter((name) => name !== 'id');
  return fill(itemUrl, names, values);
}

function fill(template: string, names: string[], values: Record<string, EntityId>): string {
  let url = template;
  for (const name of names) {
    if (values?.[name] === undefined) {
      throw new StorageError('invalid', template, `scopedTo was given no value for {${name}}`);
    }
    url = fillPlaceholder(url, name, values[name]);
  }
  return url;
}

function serviceFor<T extends object>(endpoint: Endpoint<T>): CachedHttpService<T> {
  return untracked(() => {
    const providers = [{ provide: SCOPED_ENDPOINT, useValue: endpoint }];
    const injector = Injector.create({ providers, parent: endpoint.injector });
    const create = (): CachedHttpService<T> => new CachedHttpService(endpoint.collection.options);
    return runInInjectionContext(injector, create);
  });
}
