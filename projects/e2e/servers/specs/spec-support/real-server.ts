import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { COMMANDS } from '../../apps/commands.mjs';
import { querySqlite } from '../../apps/sqlite.mjs';

export type ServerName = keyof typeof COMMANDS;

/** The projects that each server starts with. Its pages hold two. */
export const PROJECTS = ['Attic', 'Barn', 'Cellar', 'Deck', 'Eaves'];

export interface RealServer {
  readonly name: ServerName;
  readonly url: string;
  /** Where Django, FastAPI and Rails keep their database and uploads. */
  readonly dataDir: string;
}

/** Starts a server with new data, until the test ends. */
export async function startServer(t: TestContext, name: ServerName): Promise<RealServer> {
  const dataDir = mkdtempSync(join(tmpdir(), `${name}-`));
  const [command, ...args] = COMMANDS[name]();
  const child = spawn(command, args, {
    cwd: `projects/e2e/servers/apps/${name}`,
    env: { ...process.env, DATA_DIR: dataDir, PROJECTS: PROJECTS.join() },
  });
  const exited = once(child, 'exit');
  t.after(async () => {
    child.kill('SIGKILL');
    await exited;
    rmSync(dataDir, { recursive: true });
  });

  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const listening = /Listening on (\S+)\s/.exec(output);
        if (listening) resolve(listening[1]);
      });
    }
    exited.then(() => reject(new Error(`${name} did not start:\n${output}`)), reject);
  });
  return { name, url, dataDir };
}

/** Asks the database file of Django, FastAPI or Rails, past the framework. */
export function query({ dataDir }: RealServer, sql: string): Promise<unknown[][]> {
  return querySqlite(join(dataDir, 'db.sqlite3'), sql);
}
