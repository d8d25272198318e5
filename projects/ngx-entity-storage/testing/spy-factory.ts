/**
 * Wraps a method in a spy that calls through to it.
 *
 * @example
 * ```ts
 * provideMockStorage(undefined, { spy: (method) => sinon.spy(method) });
 * ```
 */
export type SpyFactory = (method: (...args: unknown[]) => unknown) => (...args: never[]) => unknown;

type Method = Parameters<SpyFactory>[0];

interface RunnerGlobals {
  jasmine?: { createSpy(name: string, method: Method): { and: { callThrough(): Method } } };
  vi?: { fn: SpyFactory };
  __vitest_index__?: { vi?: { fn: SpyFactory } };
}

// Not a global: Jest hands it to each CommonJS module that it loads, as it does `require`.
declare const jest: { fn: SpyFactory } | undefined;

/** A spy of the running test framework, or the method itself if there is none. */
export function detectedSpy(method: Method, name: string): ReturnType<SpyFactory> {
  const { jasmine, vi, __vitest_index__: vitest } = globalThis as RunnerGlobals;
  // Without `globals: true`, Vitest's API is reachable only where it keeps it for in-source tests.
  const mocker = vi ?? vitest?.vi ?? (typeof jest === 'undefined' ? undefined : jest);
  if (mocker) return mocker.fn(method);
  return jasmine ? jasmine.createSpy(name, method).and.callThrough() : method;
}
