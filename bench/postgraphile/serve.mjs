// PostGraphile with its recommended preset, on the database in DATABASE_URL.

import { createServer } from 'node:http';
import { postgraphile } from 'postgraphile';
import { makePgService } from 'postgraphile/adaptors/pg';
import { grafserv } from 'postgraphile/grafserv/node';
import { PostGraphileAmberPreset } from 'postgraphile/presets/amber';

// PostGraphile 5 asks for Node 22. This is all that it misses in Node 20.
Promise.withResolvers ??= () => {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
};

const instance = postgraphile({
  extends: [PostGraphileAmberPreset],
  pgServices: [makePgService({ connectionString: process.env.DATABASE_URL, schemas: ['public'] })],
});
const server = createServer();
instance
  .createServ(grafserv)
  .addTo(server)
  .then(() => instance.getSchema())
  .then(() => server.listen(0, '127.0.0.1', () => console.log(`ready at http://127.0.0.1:${server.address().port}`)));
