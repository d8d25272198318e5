import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { findWebKit, isOnPath, prepareWebKit } from '../../../tools/webkit.mjs';

/** Without these, a new profile opens a welcome page and checks the network. */
const QUIET_FIREFOX = {
  'browser.aboutwelcome.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
};

export async function openFirefox(t: TestContext, url: string): Promise<void> {
  const firefox = process.env['FIREFOX_BIN'] ?? ['firefox', 'firefox-esr'].find(isOnPath);
  if (!firefox) throw new Error('Found no Firefox. Install it, or set FIREFOX_BIN to its path.');
  const profile = mkdtempSync(join(tmpdir(), 'firefox-'));
  const preferences = Object.entries(QUIET_FIREFOX).map(
    ([name, value]) => `user_pref("${name}", ${value});\n`,
  );
  writeFileSync(join(profile, 'user.js'), preferences.join(''));
  await launch(t, profile, [firefox, '--headless', '--no-remote', '--profile', profile, url]);
}

export async function openWebKit(t: TestContext, url: string): Promise<void> {
  const webkit = findWebKit();
  const profile = mkdtempSync(join(tmpdir(), 'webkit-'));
  const { variables, closeDisplay } = await prepareWebKit(profile);
  t.after(closeDisplay);
  await launch(t, profile, [webkit, url], variables);
}

async function launch(t: TestContext, profile: string, [command, ...args]: string[], env = {}) {
  const browser = spawn(command, args, { stdio: 'ignore', env: { ...process.env, ...env } });
  await once(browser, 'spawn');
  const exited = once(browser, 'exit');
  t.after(async () => {
    browser.kill();
    await exited;
    rmSync(profile, { recursive: true, maxRetries: 5 });
  });
}
