import type { AddressInfo } from 'node:net';
import { createApi } from './api';
import { FULL_STOCKROOM } from './sample-widgets';

const server = createApi(FULL_STOCKROOM).listen(
  Number(process.env['API_PORT'] ?? 4201),
  '127.0.0.1',
);

server.on('listening', () => {
  const { port } = server.address() as AddressInfo;
  console.log(`The API is at http://127.0.0.1:${port}/api/widgets`);
});

server.on('error', (error) => {
  console.error(`The API could not start: ${error.message}. Set API_PORT to use another port.`);
  process.exitCode = 1;
});
