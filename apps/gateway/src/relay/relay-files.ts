import {
  identifyCaller,
  openBody,
  requireAdmin,
  SHOP_HEADER,
  streamBodies,
} from '@pannier/graphql-server';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { GatewaySettings } from '../settings.js';
import { findClientAddress } from '../traffic/client-address.js';
import { toClientKey } from '../traffic/client-key.js';
import { createRateLimit } from '../traffic/rate-limit.js';
import type { Relay } from './create-relay.js';

/** One page shows many pictures, so they have a larger limit, and leave the other one untouched. */
const PICTURES_PER_REQUEST = 10;

/**
 * Streams files to and from the product service. The paths have a prefix because a shop's own
 * template may have any plain one, such as `/export`.
 */
export async function relayFiles(
  app: FastifyInstance,
  settings: GatewaySettings,
  relay: Relay,
): Promise<void> {
  const limitPictures = await createRateLimit(app, {
    ...settings,
    PANNIER_RATE_LIMIT: settings.PANNIER_RATE_LIMIT * PICTURES_PER_REQUEST,
    REDIS_URL: undefined,
  });

  /** The path names the shop, so neither the host nor a header counts. */
  async function relayPicture(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    await limitPictures?.(toClientKey(findClientAddress(request)));
    return relay(request, reply, {
      isStreamed: true,
      signal: untilClosed(reply),
      headersTimeout: settings.PANNIER_SUBGRAPH_TIMEOUT_MS,
      bodyTimeout: settings.PANNIER_SUBGRAPH_TIMEOUT_MS,
    });
  }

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
    scope.post('/_pannier/imports', { compress: false }, forAdmin('import a catalog'));
    scope.get('/_pannier/export', { exposeHeadRoute: false }, forAdmin('export the catalog'));
    scope.post('/_pannier/pictures', { compress: false }, forAdmin('upload a picture'));
    scope.get(
      '/_pannier/pictures/:shop/:file',
      { compress: false, config: { isExempt: true } },
      relayPicture,
    );
    done();
  });
}

function untilClosed({ raw }: FastifyReply): AbortSignal {
  const closing = new AbortController();
  if (raw.destroyed) closing.abort();
  raw.on('close', () => raw.writableFinished || closing.abort());
  return closing.signal;
}
