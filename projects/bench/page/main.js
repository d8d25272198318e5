import { recordsLayout } from 'ngx-entity-storage';
import { provideNgxWebstorage, withLocalStorage } from 'ngx-webstorage';
import { byHand } from './contenders/by-hand.js';
import { library } from './contenders/library.js';
import { raw } from './contenders/raw.js';
import { rxdb } from './contenders/rxdb.js';
import { tanstack } from './contenders/tanstack.js';
import { webstorage } from './contenders/webstorage.js';
import { databaseTasks } from './databases.js';
import { timeAutosaves, timeDelivery } from './delivery.js';
import { timeQueue, timeReplay } from './outbox.js';
import { timeResources } from './resources.js';
import { start } from './start.js';
import { syncTasks } from './sync.js';

start({
  contenders: {
    records: library(recordsLayout),
    array: library(),
    byHand,
    webstorage,
    tanstack,
    rxdb,
    raw,
  },
  providers: { webstorage: [provideNgxWebstorage(withLocalStorage())] },
  tasks: {
    timeQueue,
    timeReplay,
    timeDelivery,
    timeAutosaves,
    timeResources,
    ...databaseTasks,
    ...syncTasks,
  },
});
