import type { Page } from 'playwright-core';

/** Counts the outbox's files, after deleting them if asked. It never creates their database. */
function visitFiles(tab: Page, action: 'count' | 'clear'): Promise<number> {
  return tab.evaluate(async (action) => {
    const name = 'ngx-entity-storage-outbox';
    if (!(await indexedDB.databases()).some((database) => database.name === name)) return 0;
    const opening = indexedDB.open(name);
    await new Promise((resolve) => opening.addEventListener('success', resolve));
    const transaction = opening.result.transaction('files', 'readwrite');
    if (action === 'clear') transaction.objectStore('files').clear();
    const count = transaction.objectStore('files').count();
    await new Promise((resolve) => transaction.addEventListener('complete', resolve));
    opening.result.close();
    return count.result;
  }, action);
}

export const countFiles = (tab: Page) => visitFiles(tab, 'count');

export const loseFiles = (tab: Page) => visitFiles(tab, 'clear');
