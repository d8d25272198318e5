import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'];
const WINDOWS_ROOTS = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'];

/** Flags for a quiet test browser. Chromium refuses to start its sandbox as root. */
export const chromeFlags = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-dev-shm-usage',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** The browser to test in: `CHROME_BIN`, an installed one, or on Linux the one from npm. */
export async function findChrome() {
  const found = process.env.CHROME_BIN || installPaths().find((path) => existsSync(path));
  if (found) return found;
  if (process.platform !== 'linux') {
    throw new Error('Found no Chrome or Chromium. Install one, or set CHROME_BIN to its path.');
  }
  const { default: chromium } = await import('@sparticuz/chromium');
  return chromium.executablePath();
}

function installPaths() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return [
    ...NAMES.flatMap((name) => folders.map((folder) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...WINDOWS_ROOTS.filter((name) => process.env[name]).map((name) =>
      join(process.env[name], 'Google/Chrome/Application/chrome.exe'),
    ),
  ];
}
