import chromeLauncher from 'karma-chrome-launcher';
import firefoxLauncher from 'karma-firefox-launcher';
import jasmine from 'karma-jasmine';
import { chromeFlags, findChrome } from './projects/tools/chrome.mjs';
import { webkitLauncher } from './projects/tools/webkit.mjs';

export default async function (config) {
  process.env.CHROME_BIN = await findChrome();
  config.set({
    frameworks: ['jasmine'],
    plugins: [jasmine, chromeLauncher, firefoxLauncher, webkitLauncher],
    client: {
      jasmine: { failSpecWithNoExpectations: true, timeoutInterval: 60_000 },
      simulationRuns: process.env.SIMULATION_RUNS,
    },
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    reporters: ['dots'],
    browsers: ['Headless'],
    customLaunchers: { Headless: { base: 'ChromeHeadless', flags: chromeFlags } },
    // Karma hears of results 50 specs at a time, which in a long simulation is 1,000 seeds.
    browserNoActivityTimeout: process.env.SIMULATION_RUNS ? 1_800_000 : 180_000,
    browserDisconnectTimeout: 60_000,
    pingTimeout: 60_000,
  });
}
