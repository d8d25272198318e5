import { createApplication } from '@angular/platform-browser';
import { recordsLayout } from 'ngx-entity-storage';
import { provideNgxWebstorage, withLocalStorage } from 'ngx-webstorage';
import { byHand } from './contenders/by-hand.js';
import { library } from './contenders/library.js';
import { raw } from './contenders/raw.js';
import { rxdb } from './contenders/rxdb.js';
import { tanstack } from './contenders/tanstack.js';
import { webstorage } from './contenders/webstorage.js';
import { timeOutbox } from './outbox.js';
import { Tab } from './tab.js';

const contenders = {
  records: library(recordsLayout),
  array: library(),
  byHand,
  webstorage,
  tanstack,
  rxdb,
  raw,
};

async function start(name) {
  if (!crossOriginIsolated) throw new Error('Only an isolated page has a fine enough clock.');
  if (name === 'outbox') return { timeOutbox };
  const tab = new Tab((onChange) => contenders[name](onChange, app.injector));
  const providers = name === 'webstorage' ? [provideNgxWebstorage(withLocalStorage())] : [];
  const app = await createApplication({ providers });
  return tab;
}

window.started = start(location.search.slice(1));
