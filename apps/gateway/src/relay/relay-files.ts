import {
  identifyCaller,
  openBody,
  requireAdmin,
  SHOP_HEADER,
  streamBodies,
} from '@pannier/graphql-server';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Relay } from './create-relay.js';

/**
 * Streams files to and from the product service. The paths have a prefix because a shop's own
 * template may have any plain one, such as `/export`.
 */
export async function relayFiles(app: FastifyInstance, relay: Relay): Promise<void> {
  /** The product service checks the token too. Here it decides who may take long. */
  function forAdmin(action: string) {
    return async (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
      const { identity, shop } = await identifyCaller(request, reply);
      requireAdmin(identity, action);
      return relay(request, reply, {
        isStreamed: true,
        headers: { [SHOP_HEADER]: shop.id, accept: request.headers.accept },
        body: request.method === 'POST' ? openBody(request, reply) : undefined,
        signal: untilClosed(reply),
        // The client's connection is closed when it stays silent, and that ends this one.
        headersTimeout: 0,
        bodyTimeout: 0,
      });
    };
  }

  await app.register((scope, _options, done) => {
    streamBodies(scope);
    // A compressor would hold an import's progress back.
    scope.post('/_pannier/imports', { compress: false }, forAdmin('import a catalog'));
    scope.get('/_pannier/export', { exposeHeadRoute: false }, forAdmin('export the catalog'));
    done();
  });
}

function untilClosed({ raw }: FastifyReply): AbortSignal {
  const closing = new AbortController();
  if (raw.destroyed) closing.abort();
  raw.on('close', () => raw.writableFinished || closing.abort());
  return closing.signal;
}
