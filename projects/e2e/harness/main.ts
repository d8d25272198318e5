import * as library from 'ngx-entity-storage';
import { startApp } from './start-app';
import { takeTrials } from './trial';

declare global {
  /** All of today's library, for specs to call inside `page.evaluate`. */
  var lib: typeof library;
}

globalThis.lib = library;

const options = Object.fromEntries(new URLSearchParams(location.search));
const readBack = 'readBack' in options ? [library.withReadBack()] : [];

if ('trials' in options) void takeTrials();
else void startApp(options, ...readBack).then((harness) => (globalThis.app = harness));
