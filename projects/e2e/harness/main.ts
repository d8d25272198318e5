import { startApp } from './start-app';
import { takeTrials } from './trial';

const options = Object.fromEntries(new URLSearchParams(location.search));

if ('trials' in options) void takeTrials();
else void startApp(options).then((harness) => (globalThis.app = harness));
