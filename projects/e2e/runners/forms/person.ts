import { ApplicationRef, ErrorHandler, Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { MockStorageController, provideMockStorage } from 'ngx-entity-storage/testing';

/** Shows a component on a new mock, and gives what a person can do with it. */
export async function visit<T>(page: Type<T>, seed: Record<string, unknown> = {}) {
  const errors: unknown[] = [];
  // zone.js wraps the reason of a rejected promise.
  const handleError = (error: { rejection?: unknown }) => errors.push(error.rejection ?? error);
  TestBed.resetTestingModule().configureTestingModule({
    providers: [provideMockStorage({ seed }), { provide: ErrorHandler, useValue: { handleError } }],
    rethrowApplicationErrors: false,
  });
  const mock = TestBed.inject(MockStorageController);
  const fixture = TestBed.createComponent(page);
  const host: HTMLElement = fixture.nativeElement;
  const findAll = (selector: string) => [...host.querySelectorAll<HTMLInputElement>(selector)];
  const find = (selector: string) => findAll(selector)[0];

  async function settle() {
    await TestBed.inject(ApplicationRef).whenStable();
    // `ngModel` writes to its element a microtask after the check.
    await new Promise((resolve) => setTimeout(resolve));
  }

  /** Types at the caret, a key at a time. `\b` is the backspace key. */
  async function type(input: HTMLInputElement, text: string) {
    input.focus();
    for (const key of text) {
      document.execCommand(key === '\b' ? 'delete' : 'insertText', false, key);
      await settle();
    }
  }

  /** Chooses in a date picker, or an option by its text. */
  async function pick(control: HTMLInputElement, choice: string) {
    const option = [...control.querySelectorAll('option')].find(({ text }) => text === choice);
    control.value = option?.value ?? choice;
    for (const name of ['input', 'change']) {
      control.dispatchEvent(new Event(name, { bubbles: true }));
    }
    await settle();
  }

  async function click(text: string) {
    findAll('button')
      .find((button) => button.textContent === text)!
      .click();
    await settle();
  }

  async function writeInOtherTab(key: string, value: unknown) {
    mock.otherTab().setItem(key, JSON.stringify(value));
    await settle();
  }

  /** Takes the uncaught errors of an action into `errors`, where they would end Karma's run. */
  async function catchingPageErrors(action: () => Promise<void>) {
    const karmaHandler = window.onerror;
    window.onerror = null;
    try {
      await jasmine.spyOnGlobalErrorsAsync((onError) => {
        onError.and.callFake((error) => void errors.push(error));
        return action();
      });
    } finally {
      window.onerror = karmaHandler;
    }
  }

  fixture.autoDetectChanges();
  await settle();
  return {
    ...{
      mock,
      errors,
      find,
      findAll,
      settle,
      type,
      pick,
      click,
      writeInOtherTab,
      catchingPageErrors,
    },
    shown: () => findAll('input, select').map(shownIn),
    stored: (key: string) => JSON.parse(mock.snapshot()[key] ?? 'null'),
    reload: () => visit(page, mock.snapshot()),
  };
}

function shownIn(control: HTMLInputElement | HTMLSelectElement) {
  if (control instanceof HTMLInputElement) return control.value;
  return control.selectedOptions[0]?.text ?? '';
}
