import { copyValue, isContainer, isObject } from './copy-value';
import { isEqual } from './is-equal';

/** In dev mode, notices that an edit in place, as `ngModel` makes one, is about to be lost. */
export class EditWatcher {
  readonly #warn: (advice: string) => void;
  #shown: unknown;
  #unedited: unknown;

  constructor(warn: (advice: string) => void) {
    this.#warn = warn;
  }

  /** Remembers the object that the signal now hands out. */
  watch(shown: unknown): void {
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.#unedited = copyValue(shown);
  }

  /** Warns if the value that replaces the current one undoes an edit of it. */
  checkReplacement(current: unknown, next: unknown): void {
    // A value that was never handed out cannot have been edited.
    if (current !== this.#shown) return;
    const path = findLostEdit(this.#unedited, current, next);
    if (path === undefined) return;
    this.#warn(
      `value${path} was edited in place, as [(ngModel)] does, so it was never stored and is now ` +
        'lost. Bind [ngModel], and call update() in (ngModelChange).',
    );
  }
}

/** The path of the first part that was edited, and that is in `next` as it was before. */
function findLostEdit(unedited: unknown, edited: unknown, next: unknown): string | undefined {
  if (isEqual(unedited, edited)) return undefined;
  if (!isContainer(unedited) || !isContainer(edited) || !isObject(next)) {
    return isEqual(unedited, next) ? '' : undefined;
  }
  for (const name of Object.keys({ ...unedited, ...edited })) {
    const path = findLostEdit(unedited[name], edited[name], next[name]);
    if (path !== undefined) return `.${name}${path}`;
  }
  return undefined;
}
