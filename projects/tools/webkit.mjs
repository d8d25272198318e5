import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const ADVICE =
  'On Debian or Ubuntu, run `sudo apt-get install webkit2gtk-driver xvfb`. ' +
  "Elsewhere, install Xvfb and set WEBKIT_BIN to the path of WebKitGTK's MiniBrowser.";

/** A Karma plugin: the browser `WebKit` is WebKitGTK's MiniBrowser on a display of its own. */
export const webkitLauncher = { 'launcher:WebKit': ['type', WebKitLauncher] };

function WebKitLauncher(baseBrowserDecorator) {
  const browser = findWebKit();
  baseBrowserDecorator(this);
  this.name = 'WebKit';
  this._start = async (url) => {
    const { variables, closeDisplay } = await prepareWebKit(this._tempDir);
    this.once('done', closeDisplay);
    const assignments = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
    this._execCommand('env', [...assignments, browser, url]);
  };
}

/** The path of MiniBrowser. Throws, saying what to install, unless it can be run. */
export function findWebKit() {
  const browser = findMiniBrowser();
  if (!browser) throw new Error(`Found no WebKit. ${ADVICE}`);
  if (!isOnPath('Xvfb')) throw new Error(`Found no Xvfb. ${ADVICE}`);
  return browser;
}

/** Opens a display, since MiniBrowser has no headless mode, and gives the environment to run in. */
export async function prepareWebKit(profile) {
  // Xvfb picks a free display, and prints its number.
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [display] = await once(xvfb.stdout, 'data');
  const variables = {
    DISPLAY: `:${Number(display)}`,
    GDK_BACKEND: 'x11',
    NO_AT_BRIDGE: '1',
    XDG_DATA_HOME: profile,
    XDG_CACHE_HOME: profile,
    XDG_CONFIG_HOME: profile,
  };
  return { variables, closeDisplay: () => void xvfb.kill() };
}

function findMiniBrowser() {
  if (process.env.WEBKIT_BIN) return process.env.WEBKIT_BIN;
  const architectures = existsSync('/usr/lib') ? readdirSync('/usr/lib') : [];
  return architectures
    .flatMap((architecture) =>
      ['webkit2gtk-4.1', 'webkit2gtk-4.0', 'webkitgtk-6.0'].map((library) =>
        join('/usr/lib', architecture, library, 'MiniBrowser'),
      ),
    )
    .find((path) => existsSync(path));
}

export function isOnPath(command) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => existsSync(join(folder, command)));
}
