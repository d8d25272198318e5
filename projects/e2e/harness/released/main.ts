// The harness as it is built on a released library.
import { startApp } from '../start-app';

const options = Object.fromEntries(new URLSearchParams(location.search));

void startApp(options).then((harness) => (globalThis.app = harness));
