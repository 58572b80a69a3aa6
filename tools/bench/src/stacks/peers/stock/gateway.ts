import { readFileSync } from 'node:fs';
import { ApolloGateway, RemoteGraphQLDataSource } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { HOST, readPeerSettings } from '../settings.js';

// Without this, the constructor probes cloud metadata addresses.
process.env.APOLLO_TELEMETRY_DISABLED = '1';

const { port, schemaFile } = readPeerSettings();

/** The one change to the defaults: subgraphs must see the token. */
class TokenForwarder extends RemoteGraphQLDataSource<{ authorization?: string }> {
  override willSendRequest: RemoteGraphQLDataSource['willSendRequest'] = ({ request, context }) => {
    const { authorization } = context as { authorization?: string };
    if (authorization) request.http?.headers.set('authorization', authorization);
  };
}

const gateway = new ApolloGateway({
  supergraphSdl: readFileSync(schemaFile, 'utf8'),
  buildService: ({ url }) => new TokenForwarder({ url }),
});

await startStandaloneServer(new ApolloServer({ gateway }), {
  listen: { host: HOST, port },
  context: ({ req }) => Promise.resolve({ authorization: req.headers.authorization }),
});
