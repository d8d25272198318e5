import { copySymbols, Fields, isContainer, isObject } from './copy-value';
import { isEqual } from './is-equal';

/**
 * Puts the objects of the old value into the new one wherever they are equal, so that a form keeps
 * its controls. A part that has changed gets the symbols of the part that it replaces.
 *
 * @param next A copy that nobody else holds. It is edited.
 */
export function keepEqualParts(old: unknown, next: unknown): void {
  // A list in place of recursion, since stored data can be deeper than the call stack.
  const changedParts = [{ old, next }];
  const seen = new Set<unknown>();
  for (const { old, next } of changedParts) {
    if (!isContainer(old) || !isContainer(next) || seen.has(next)) continue;
    seen.add(next);
    copySymbols(old, next);
    const counterparts = Array.isArray(old) && Array.isArray(next) ? pairItems(old, next) : old;
    for (const name of Object.keys(next)) {
      const oldPart = (counterparts as Fields)[name];
      if (isEqual(oldPart, next[name])) Reflect.set(next, name, oldPart);
      else changedParts.push({ old: oldPart, next: next[name] });
    }
  }
}

/**
 * For each new item, the old one that it stands for: an equal one, wherever that was, or else the
 * one at its index. No old item is given out twice.
 */
function pairItems(oldItems: readonly unknown[], newItems: readonly unknown[]): unknown[] {
  const stayed = newItems.map((item, index) => isEqual(oldItems[index], item));
  const unpaired = new Set(oldItems.filter((item, index) => isObject(item) && !stayed[index]));
  const unpairedByText = groupByText(unpaired);

  const equalItems = newItems.map((item, index) => {
    if (stayed[index]) return oldItems[index];
    const movedItem = unpairedByText.get(textOf(item))?.shift();
    unpaired.delete(movedItem);
    return movedItem;
  });
  return equalItems.map((item, index) => {
    if (item !== undefined) return item;
    return unpaired.has(oldItems[index]) ? oldItems[index] : undefined;
  });
}

function groupByText(items: Iterable<unknown>): Map<string | undefined, unknown[]> {
  const groups = new Map<string | undefined, unknown[]>();
  for (const item of items) {
    const text = textOf(item);
    if (text === undefined) continue;
    const group = groups.get(text) ?? [];
    group.push(item);
    groups.set(text, group);
  }
  return groups;
}

/** Finds an item without comparing it to every other. Equal items have the same text. */
function textOf(item: unknown): string | undefined {
  try {
    return JSON.stringify(item);
  } catch {
    // An item that only another codec can write is known by its index alone.
    return undefined;
  }
}
