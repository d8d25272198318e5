import { untracked } from '@angular/core';
import { catchError, Observable, of, switchMap } from 'rxjs';
import { keyPrefix } from '../../storage/web-storage/keys';
import { Pass, PassEnd, StartOver } from './pass';
import { PassLock } from './pass-lock';
import { stateAtStart } from './plan-pass';
import { Sync } from './sync';

/** Runs the pass that is due, unless another tab or resource ends one while this waits for it. */
export function runSync<T extends object>(sync: Sync<T>, lock: PassLock): Observable<PassEnd> {
  const { rows } = sync;
  const { store, namespace } = rows.cache;
  const name = namespace + keyPrefix('http', store.key) + rows.owner.url;
  const passesBefore = rows.state()?.endedPasses ?? 0;

  const runUnlessDone = (): Observable<PassEnd> => {
    const state = rows.state();
    const isDone = state?.params === sync.query && state.endedPasses > passesBefore;
    return isDone ? of({ kind: 'answered' }) : runPass(sync);
  };
  const work = (): Observable<PassEnd> =>
    store.whenOpen().pipe(
      switchMap(() => store.catchUp()),
      switchMap(() => untracked(runUnlessDone)),
    );
  return lock.run(name, () => untracked(() => rows.state()?.position?.query), work);
}

function runPass<T extends object>(sync: Sync<T>): Observable<PassEnd> {
  // A page of a pass that was cut off may still be on its way into the store.
  const pass = sync.rows.cache
    .inTurn(() => of(undefined))
    .pipe(switchMap(() => untracked(() => begin(sync))));
  return pass.pipe(
    catchError((error: unknown) => {
      if (error instanceof StartOver) return pass;
      throw error;
    }),
    catchError((error: unknown) => {
      throw error instanceof StartOver ? error.cause : error;
    }),
  );
}

function begin<T extends object>(sync: Sync<T>): Observable<PassEnd> {
  const { rows, options } = sync;
  const { store } = rows.cache;
  if (!rows.cache.isCurrent()) return of({ kind: 'local' });
  store.refresh();
  const state = stateAtStart(rows.state(), {
    params: sync.query,
    version: store.decoder.version,
    areRowsStored: store.isInWebStorage || !store.isInMemory(),
    rowCount: rows.count(),
    now: Date.now(),
    fullSyncEvery: options.fullSyncEvery,
  });
  rows.saveStart(state);
  return new Pass(sync, state).run();
}
