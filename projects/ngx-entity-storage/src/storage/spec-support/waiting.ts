import { StorageErrorCode } from 'ngx-entity-storage';
import { fault } from './apps';

/** The real one, also while a spec has Jasmine's clock installed. */
const realSetTimeout = setTimeout;

/** Waits for what another tab or the browser does in its own time. */
export async function until(condition: () => unknown) {
  const deadline = performance.now() + 20_000;
  while (!(await condition())) {
    if (performance.now() > deadline) throw new Error(`It never came true: ${condition}`);
    await new Promise((resolve) => realSetTimeout(resolve, 1));
  }
}

export async function expectRejection(call: unknown, code: StorageErrorCode, text = '') {
  const outcome = await (call as Promise<unknown>).then(
    () => 'it resolved',
    (error) => error,
  );
  expect(fault(code, text)(outcome)).withContext(`${code} ${text}, not: ${outcome}`).toBeTrue();
}
