import { createApplication } from '@angular/platform-browser';
import { Tab } from './tab.js';

/** Gives the driver what the URL's query names: a contender's tab, or for `?tasks` the tasks. */
export function start(page) {
  window.started = open(location.search.slice(1), page);
}

async function open(name, { contenders, providers, tasks }) {
  if (!crossOriginIsolated) throw new Error('Only an isolated page has a fine enough clock.');
  if (name === 'tasks') return tasks;
  const tab = new Tab((onChange) => contenders[name](onChange, app.injector));
  const app = await createApplication({ providers: providers?.[name] ?? [] });
  return tab;
}
