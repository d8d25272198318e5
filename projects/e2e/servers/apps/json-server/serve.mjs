// Serves the tracker with json-server as it comes, on a free loopback port, with its data in memory.
import jsonServer from 'json-server';

const names = process.env.PROJECTS.split(',');
const projects = names.map((name, index) => ({ id: index + 1, name, notes: '' }));

const app = jsonServer.create().use('/api', jsonServer.router({ projects, tasks: [] }));
const server = app.listen(0, '127.0.0.1', () =>
  console.log(`Listening on http://127.0.0.1:${server.address().port}`),
);
