// The page for the build that `--against` names. It uses only what every release exports.
import { recordsLayout } from 'ngx-entity-storage';
import { library } from '../contenders/library.js';
import { timeQueue, timeReplay } from '../outbox.js';
import { start } from '../start.js';

start({
  contenders: { records: library(recordsLayout), array: library() },
  tasks: { timeQueue, timeReplay },
});
