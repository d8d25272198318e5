// Serves the tracker as JSON:API on a free loopback port, with its data in memory.
import fortune from 'fortune';
import fortuneHttp from 'fortune-http';
import jsonApi from 'fortune-json-api';
import { createServer } from 'node:http';

const store = fortune({
  project: { name: String, notes: String, tasks: [Array('task'), 'project'] },
  task: { title: String, project: ['project', 'tasks'] },
});
const names = process.env.PROJECTS.split(',');
await store.create(
  'project',
  names.map((name, index) => ({ id: index + 1, name, notes: '' })),
);

const listener = fortuneHttp(store, { serializers: [[jsonApi, { prefix: '/api' }]] });
// The listener has answered by the time it rejects.
const server = createServer((request, response) =>
  listener(request, response).catch(console.error),
);
server.listen(0, '127.0.0.1', () =>
  console.log(`Listening on http://127.0.0.1:${server.address().port}`),
);
