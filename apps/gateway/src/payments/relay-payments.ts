import type { IncomingHttpHeaders } from 'node:http';
import { CallFailure, isLocal, keepRawBodies, refuse } from '@pannier/graphql-server';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Agent, request as send } from 'undici';
import { OWN_HEADERS } from '../api/settings.js';
import type { GatewaySettings } from '../settings.js';

/** Passes providers' events and the test provider's page to the cart service, byte for byte. */
export async function relayPayments(
  app: FastifyInstance,
  settings: GatewaySettings,
  findCartUrl: () => string | undefined,
): Promise<void> {
  const dispatcher = new Agent();
  app.addHook('onClose', () => dispatcher.close());

  async function relay(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    const [path = ''] = request.url.slice(1).split('?');
    const cartUrl = findCartUrl();
    // With dots or escapes, the path could lead to another of that service's routes.
    if (!cartUrl || !/^\w[\w/-]*$/.test(path)) {
      throw refuse('NOT_FOUND', 'Nothing is served at this path.');
    }
    const signal = AbortSignal.timeout(settings.PANNIER_SUBGRAPH_TIMEOUT_MS);
    try {
      const { statusCode, headers, body } = await send(new URL(path, cartUrl), {
        method: request.method,
        headers: { ...passOn(request.headers), 'x-request-id': request.id },
        body: request.body as Buffer | undefined,
        signal,
        dispatcher,
      });
      return reply
        .code(statusCode)
        .headers(passOn(headers))
        .send(await body.text());
    } catch {
      throw new CallFailure('cart', signal.aborted ? 'timeout' : 'unreachable');
    }
  }

  await app.register((scope, _options, done) => {
    keepRawBodies(scope);
    scope.post('/webhooks/:provider', relay);
    if (settings.PANNIER_TEST_PAYMENTS ?? isLocal(settings)) {
      const onRequest = settings.PANNIER_TEST_PAYMENTS ? [] : [refuseProxies];
      const url = '/test-payments/:shop/:id';
      scope.route({ method: ['GET', 'POST'], url, onRequest, handler: relay });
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

function passOn(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => name === 'content-type' || !OWN_HEADERS.test(name)),
  );
}
