import { DestroyRef, inject } from '@angular/core';
import { getTestBed } from '@angular/core/testing';

const waitingTasks = new Set<() => void>();
let watchingResets = false;
let resetting = false;

/**
 * Runs a task once: when the TestBed has been reset, or sooner if the current injector is destroyed.
 *
 * `DestroyRef` alone is not enough. Under `destroyAfterEach: false` a reset destroys no injector,
 * a hook that throws cancels the hooks after it, and those hooks should still find the mock.
 */
export function afterTeardown(task: () => void): void {
  watchResets();
  waitingTasks.add(task);
  inject(DestroyRef).onDestroy(() => {
    if (!resetting) runOnce(task);
  });
}

/** The TestBed has no hook for a reset, so its method is wrapped. */
function watchResets(): void {
  if (watchingResets) return;
  watchingResets = true;
  const testBed = getTestBed();
  const reset = testBed.resetTestingModule;
  testBed.resetTestingModule = () => {
    resetting = true;
    try {
      return reset.call(testBed);
    } finally {
      resetting = false;
      waitingTasks.forEach(runOnce);
    }
  };
}

function runOnce(task: () => void): void {
  if (waitingTasks.delete(task)) task();
}
