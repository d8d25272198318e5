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
  const browser = findMiniBrowser();
  if (!browser) throw new Error(`Found no WebKit. ${ADVICE}`);
  if (!isOnPath('Xvfb')) throw new Error(`Found no Xvfb. ${ADVICE}`);

  baseBrowserDecorator(this);
  this.name = 'WebKit';
  this._start = async (url) => {
    // MiniBrowser has no headless mode. Xvfb picks a free display, and prints its number.
    const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.once('done', () => xvfb.kill());
    const [display] = await once(xvfb.stdout, 'data');
    this._execCommand('env', [
      `DISPLAY=:${Number(display)}`,
      'GDK_BACKEND=x11',
      'NO_AT_BRIDGE=1',
      // Each run starts with an empty profile.
      ...['DATA', 'CACHE', 'CONFIG'].map((kind) => `XDG_${kind}_HOME=${this._tempDir}`),
      browser,
      url,
    ]);
  };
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

function isOnPath(command) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => existsSync(join(folder, command)));
}
