// Serves the tracker as OData v4 on a free loopback port, with its data in memory.
import cds from '@sap/cds';
import express from 'express';

cds.env.requires.auth = { kind: 'dummy' };
cds.env.requires.db = {
  kind: 'sqlite',
  impl: '@cap-js/sqlite',
  // The default driver has to be compiled.
  driver: 'sql.js',
  credentials: { url: ':memory:' },
};

const model = await cds.load(`${import.meta.dirname}/tracker.cds`);
cds.model = cds.compile.for.nodejs(model);
const db = await cds.connect.to('db');
await cds.deploy(model).to(db);
// Pages are in the order of the keys.
const projects = process.env.PROJECTS.split(',').map((name, index) => ({
  ID: `00000000-0000-4000-8000-00000000000${index}`,
  name,
  modifiedAt: '2020-01-01T00:00:00Z',
}));
await db.run(cds.ql.INSERT.into('Tracker.Projects').entries(projects));

const app = express();
await cds.serve('all').from(model).in(app);
const server = app.listen(0, '127.0.0.1', () =>
  console.log(`Listening on http://127.0.0.1:${server.address().port}`),
);
