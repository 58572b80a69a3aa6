import { readFileSync } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import { ApolloGateway, RemoteGraphQLDataSource } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { HOST, readPeerSettings, SHOP_HEADER } from '../settings.js';

// Without this, the constructor probes cloud metadata addresses.
process.env.APOLLO_TELEMETRY_DISABLED = '1';

const { port, schemaFile } = readPeerSettings();

/** The one change to the defaults: subgraphs must see the token and the shop. */
class HeaderForwarder extends RemoteGraphQLDataSource<{ headers: IncomingHttpHeaders }> {
  override willSendRequest: RemoteGraphQLDataSource['willSendRequest'] = ({ request, context }) => {
    const { headers } = context as { headers: IncomingHttpHeaders };
    for (const name of ['authorization', SHOP_HEADER]) {
      if (headers[name]) request.http?.headers.set(name, String(headers[name]));
    }
  };
}

const gateway = new ApolloGateway({
  supergraphSdl: readFileSync(schemaFile, 'utf8'),
  buildService: ({ url }) => new HeaderForwarder({ url }),
});

await startStandaloneServer(new ApolloServer({ gateway }), {
  listen: { host: HOST, port },
  context: ({ req }) => Promise.resolve({ headers: req.headers }),
});
