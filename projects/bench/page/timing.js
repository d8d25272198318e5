/** Milliseconds that one sample of one operation takes, unless a single call takes longer. */
export const BUDGET = 30;

export const nextTask = () => scheduler.postTask(() => undefined);

/** Adds up timed stretches. */
export class Stopwatch {
  elapsed = 0;
  calls = 0;

  /** Times `work`, which says how many calls it made. */
  async time(work) {
    const start = performance.now();
    const calls = await work();
    this.elapsed += performance.now() - start;
    this.calls += calls;
    return calls;
  }

  get microseconds() {
    return (this.elapsed * 1000) / this.calls;
  }
}

/** Microseconds for a read. It awaits only a promise, which would drown a quick read. */
export async function timeRead(read) {
  const watch = new Stopwatch();
  for (let batch = 1; watch.elapsed < BUDGET; batch *= 2) {
    await watch.time(async () => {
      for (let call = 0; call < batch; call++) {
        let result = read(watch.calls + call);
        if (result instanceof Promise) result = await result;
        if (!result) throw new Error('A read found nothing.');
      }
      return batch;
    });
  }
  return watch.microseconds;
}

export function expectCount(what, found, expected) {
  if (found !== expected) throw new Error(`${what}: found ${found}, expected ${expected}.`);
}

/** The milliseconds that work takes. */
export async function time(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** What localStorage holds, at a byte a character. */
export function localStorageBytes() {
  return Object.entries(localStorage).reduce(
    (sum, [key, text]) => sum + key.length + text.length,
    0,
  );
}
