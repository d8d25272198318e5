import { readFileSync } from 'node:fs';
import initSqlJs from 'sql.js';

/** The rows that a query finds in a database file. */
export async function querySqlite(file, sql) {
  const { Database } = await initSqlJs();
  const database = new Database(readFileSync(file));
  try {
    return database.exec(sql)[0]?.values ?? [];
  } finally {
    database.close();
  }
}
