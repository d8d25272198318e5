import {
  computed,
  effect,
  EffectRef,
  inject,
  InjectionToken,
  Injector,
  runInInjectionContext,
  untracked,
} from '@angular/core';
import { keyPrefix } from './web-storage/keys';
import { StorageFeature } from './providers';
import { messageOf, StorageError, withAdvice } from './storage-error';
import { STORAGE_EVENTS } from './notices/storage-events';

declare const ngDevMode: unknown;

/** Gives the start of the current namespace's keys, or null while none is known. It is tracked. */
export type NamespacePrefix = () => string | null;

export const NAMESPACE: InjectionToken<NamespacePrefix> = /* @__PURE__ */ new InjectionToken(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'NAMESPACE' : '',
  { factory: () => () => '' },
);

/**
 * Keeps the application's keys apart from those of every other namespace.
 *
 * A function runs in an injection context and is reactive: when its result changes, every service
 * switches at once. While it gives `null`, reads are empty and writes throw `'unavailable'`.
 *
 * @example
 * ```ts
 * provideLocalStorage(withNamespace(() => inject(Auth).userId()));
 * ```
 */
export function withNamespace(name: string | (() => string | null)): StorageFeature {
  const currentName = typeof name === 'function' ? name : () => name;
  const useFactory = (): NamespacePrefix => followNamespace(currentName);
  return { ɵproviders: [{ provide: NAMESPACE, useFactory }] };
}

export function namespacePrefix(name: string): string {
  return keyPrefix('ns', String(name));
}

/** The error for a write while the namespace is null. */
export function noNamespace(key: string): StorageError {
  const error = new StorageError('unavailable', key, 'the namespace is not known yet');
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const advice = 'Write once withNamespace() gives a name, or pass namespaced: false.';
    return withAdvice(error, advice);
  }
  return error;
}

function followNamespace(currentName: () => string | null): NamespacePrefix {
  const injector = inject(Injector);
  const events = inject(STORAGE_EVENTS);
  const prefix = computed(() => {
    const name = runInInjectionContext(injector, currentName) ?? null;
    return name === null ? null : namespacePrefix(name);
  });

  // Reads switch by themselves. The effect is for subscribers, which do not read.
  const notifyOfSwitch = (): void => {
    prefix();
    events.notify({ kind: 'recheck', origin: 'local' });
  };
  let watcher: EffectRef | undefined;

  return () => {
    try {
      const current = prefix();
      watcher ??= untracked(() => effect(notifyOfSwitch, { injector }));
      return current;
    } catch (cause) {
      if (cause instanceof StorageError) throw cause;
      // Re-entry shows as a cycle of signals or of injection, and production builds name neither.
      const problem = `its function failed (${messageOf(cause)}). Keys that it reads need namespaced: false`;
      throw new StorageError('invalid', 'withNamespace', problem, { cause });
    }
  };
}
