import type { Method, Spy } from './spy-factory';

/** The part of a `jest.fn()` or `vi.fn()` that is used here. */
interface MockFunction extends Spy {
  getMockImplementation(): unknown;
  mockImplementation(method: Method): unknown;
  getMockName(): string;
  mockName(name: string): unknown;
}

/**
 * `jest.resetAllMocks()` leaves a spy that does nothing, and so a storage that stores nothing.
 * The spy that is returned calls through again instead.
 */
export function survivingReset(spy: Spy, method: Method, name: string): Spy {
  if (!isMockFunction(spy)) return spy;
  spy.mockName(name);
  return new Proxy(spy, {
    apply(_, receiver, args) {
      // A reset also takes the name, which tells it from a spec's bare `mockImplementation()`.
      const wasReset = spy.getMockName() !== name && !spy.getMockImplementation();
      if (wasReset) {
        spy.mockName(name);
        spy.mockImplementation(method);
      }
      return Reflect.apply(spy, receiver, args);
    },
  });
}

function isMockFunction(spy: Spy): spy is MockFunction {
  return 'getMockImplementation' in spy && 'getMockName' in spy;
}
