import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createGatewayRuntime } from '@graphql-hive/gateway-runtime';
import { HOST, readPeerSettings } from './settings.js';

const { port, schemaFile } = readPeerSettings();

// It reports to nobody unless it is given `reporting`.
const gateway = createGatewayRuntime({
  supergraph: readFileSync(schemaFile, 'utf8'),
  logging: false,
  propagateHeaders: {
    fromClientToSubgraphs: ({ request }) => ({
      authorization: request.headers.get('authorization') ?? undefined,
      'x-pannier-shop': request.headers.get('x-pannier-shop') ?? undefined,
    }),
  },
});

createServer(gateway).listen(port, HOST);
