import { isLocal, keepRawBodies, refuse } from '@pannier/graphql-server';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { GatewaySettings } from '../settings.js';
import type { Relay } from './create-relay.js';

/** Passes providers' events and the test provider's page to the cart service, byte for byte. */
export async function relayPayments(
  app: FastifyInstance,
  settings: GatewaySettings,
  relay: Relay,
): Promise<void> {
  function handler(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const signal = AbortSignal.timeout(settings.PANNIER_SUBGRAPH_TIMEOUT_MS);
    return relay(request, reply, { body: request.body as Buffer | undefined, signal });
  }

  await app.register((scope, _options, done) => {
    keepRawBodies(scope);
    scope.post('/webhooks/:provider', handler);
    if (settings.PANNIER_TEST_PAYMENTS ?? isLocal(settings)) {
      const onRequest = settings.PANNIER_TEST_PAYMENTS ? [] : [refuseProxies];
      const url = '/test-payments/:shop/:id';
      scope.route({ method: ['GET', 'POST'], url, onRequest, handler });
    }
    done();
  });
}

/** A shop on loopback may still be open to the world, through a proxy that nobody named. */
function refuseProxies(
  { headers, hostname }: FastifyRequest,
  _reply: unknown,
  done: () => void,
): void {
  const isForwarded = Object.keys(headers).some((name) => /forwarded|^via$|^x-real-ip$/.test(name));
  if (isForwarded || !/^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/.test(hostname)) {
    throw refuse('FORBIDDEN', 'Behind a proxy, test payments need PANNIER_TEST_PAYMENTS=1.');
  }
  done();
}
