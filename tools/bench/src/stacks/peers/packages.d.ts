// The peers are not in the default install, so the little that we use of them is declared here.

declare module '@apollo/server' {
  export class ApolloServer {
    constructor(options: { schema: unknown } | { gateway: unknown });
  }
}

declare module '@apollo/server/standalone' {
  export function startStandaloneServer(
    server: import('@apollo/server').ApolloServer,
    options: {
      listen: { host: string; port: number };
      context(call: { req: import('node:http').IncomingMessage }): Promise<object>;
    },
  ): Promise<unknown>;
}

declare module '@graphql-hive/gateway-runtime' {
  export function createGatewayRuntime(options: {
    supergraph: string;
    logging: false;
    propagateHeaders: { fromClientToSubgraphs(call: { request: Request }): object };
  }): import('node:http').RequestListener;
}
