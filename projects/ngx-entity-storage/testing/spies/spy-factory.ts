/**
 * Wraps a method in a spy that calls through to it.
 *
 * @example
 * ```ts
 * provideMockStorage({ spy: (method) => sinon.spy(method) });
 * ```
 */
export type SpyFactory = (method: (...args: unknown[]) => unknown) => (...args: never[]) => unknown;

export type Method = Parameters<SpyFactory>[0];
export type Spy = ReturnType<SpyFactory>;

interface RunnerGlobals {
  jasmine?: { createSpy(name: string, method: Method): { and: { callThrough(): Method } } };
  vi?: { fn: SpyFactory };
  __vitest_index__?: { vi?: { fn: SpyFactory } };
}

// Not a global: Jest hands it to each CommonJS module that it loads, as it does `require`.
declare const jest: { fn: SpyFactory } | undefined;

/** A spy of the running test framework, or the method itself if there is none. */
export function detectedSpy(method: Method, name: string): Spy {
  const globals = globalThis as RunnerGlobals;
  // Without `globals: true`, Vitest's API is reachable only where it keeps it for in-source tests.
  const vi = globals.vi ?? globals.__vitest_index__?.vi;
  if (vi) return vi.fn(method);
  if (typeof jest !== 'undefined') return jest.fn(method);
  if (globals.jasmine) return globals.jasmine.createSpy(name, method).and.callThrough();
  return method;
}
