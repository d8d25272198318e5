/** The window of the code under test. A jsdom window can be put on Node's global object by hand. */
export function currentPage(): typeof globalThis {
  return globalThis.window ?? globalThis;
}

/** Defines globals, each by a `value` or a `get`. The result puts back exactly what was there. */
export function replaceGlobals(globals: PropertyDescriptorMap): () => void {
  const undos: (() => void)[] = [];
  for (const host of new Set([globalThis, currentPage()])) {
    for (const [name, property] of Object.entries(globals)) {
      undos.push(replaceProperty(host, name, property));
    }
  }
  return () => {
    while (undos.length > 0) undos.pop()?.();
  };
}

/** Works on descriptors, since reading `localStorage` can throw, or make Node print a warning. */
function replaceProperty(host: object, name: string, property: PropertyDescriptor): () => void {
  const before = Object.getOwnPropertyDescriptor(host, name);
  const flags = property.get ? { configurable: true } : { configurable: true, writable: true };
  Object.defineProperty(host, name, { ...property, ...flags });
  return () => {
    if (before) Object.defineProperty(host, name, before);
    else Reflect.deleteProperty(host, name);
  };
}
