// Serves the tracker as JSON:API on a free loopback port, with its data in memory.
import fortune from 'fortune';
import fortuneHttp from 'fortune-http';
import jsonApi from 'fortune-json-api';
import { createServer } from 'node:http';

/** Keeps `updated` current, as a database's trigger would. */
function stamp({ request }, record, update) {
  if (request.method === 'create') return { ...record, updated: record.updated ?? new Date() };
  if (request.method !== 'update') return null;
  return { ...update, replace: { ...update.replace, updated: new Date() } };
}

const store = fortune(
  {
    project: {
      name: String,
      notes: String,
      key: String,
      updated: Date,
      tasks: [Array('task'), 'project'],
    },
    task: { title: String, key: String, project: ['project', 'tasks'] },
  },
  { hooks: { project: [stamp] } },
);
const names = process.env.PROJECTS.split(',');
await store.create(
  'project',
  names.map((name, index) => ({ id: index + 1, name, notes: '', updated: new Date('2020-01-01') })),
);

const listener = fortuneHttp(store, { serializers: [[jsonApi, { prefix: '/api', maxLimit: 2 }]] });
// The listener has answered by the time it rejects.
const server = createServer((request, response) =>
  listener(request, response).catch(console.error),
);
server.listen(0, '127.0.0.1', () =>
  console.log(`Listening on http://127.0.0.1:${server.address().port}`),
);
