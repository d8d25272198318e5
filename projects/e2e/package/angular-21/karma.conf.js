module.exports = (config) =>
  config.set({
    frameworks: ['jasmine'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    reporters: ['dots'],
    browsers: ['Headless'],
    customLaunchers: {
      Headless: { base: 'ChromeHeadless', flags: process.env.CHROME_FLAGS.split(' ') },
    },
    browserNoActivityTimeout: 180_000,
  });
