import { failedToMigrate, isExpired } from '../../decoding/row';
import { EntityRow, isValid } from '../../entities/rows/entity-row';
import { rowsOfPage } from '../pages/page';
import { PageSet } from '../pages/page-set';
import { DatabaseWrite } from './batch';

/** The writes that are due to remove expired rows, and to store upgraded ones. */
export function tidyingWrites<T>(pages: PageSet<T>): DatabaseWrite<T>[] {
  if (pages.newerVersionFault()) return [];

  const writes: DatabaseWrite<T>[] = [];
  if (hasValidRow(pages, isExpired)) writes.push(removeExpiredRows());
  // While a migration fails for any row, the data stays as it was, for a corrected one.
  const irregular = [...pages.irregular.values()];
  const hasFailedMigration = irregular.some((page) => rowsOfPage(page).some(failedToMigrate));
  if (!hasFailedMigration && hasValidRow(pages, isUpgraded)) writes.push(storeUpgradedRows());
  return writes;
}

function removeExpiredRows<T>(): DatabaseWrite<T> {
  return {
    mode: 'merge',
    plan: (draft) => {
      const ids = [...draft.pages.validRows().keys()];
      return new Map(ids.filter((id) => !draft.has(id)).map((id) => [id, undefined]));
    },
  };
}

function storeUpgradedRows<T>(): DatabaseWrite<T> {
  return {
    mode: 'merge',
    plan: (draft) => {
      const rows = [...draft.values()].filter(isUpgraded);
      return new Map(rows.map((row) => [row.id, { ...row, original: undefined }]));
    },
  };
}

function isUpgraded(row: EntityRow<unknown>): boolean {
  return row.original !== undefined;
}

function hasValidRow<T>(pages: PageSet<T>, test: (row: EntityRow<T>) => boolean): boolean {
  const all = [...pages.byNumber.values()];
  return all.some((page) => rowsOfPage(page).some((row) => isValid(row) && test(row)));
}
