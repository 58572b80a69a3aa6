import { CLIENT_HEADER } from '@pannier/graphql-server';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { findClientAddress } from './client-address.js';
import { toClientKey } from './client-key.js';
import { createOverloadGuard, type OverloadGuard } from './overload.js';
import { createRateLimit } from './rate-limit.js';
import type { TrafficSettings } from './settings.js';

export interface Admission {
  readonly overload: OverloadGuard;
  /** Sheds and rate limits, by throwing or rejecting. */
  readonly admit: (request: FastifyRequest) => Promise<void> | undefined;
}

/** Puts every route that is not exempt behind load shedding and the rate limit. */
export async function admitRequests(
  app: FastifyInstance,
  settings: TrafficSettings,
): Promise<Admission> {
  const overload = createOverloadGuard(app, settings);
  const limitRate = await createRateLimit(app, settings);

  function admit(request: FastifyRequest): Promise<void> | undefined {
    overload.check();
    const client = toClientKey(findClientAddress(request));
    request.headers[CLIENT_HEADER] = client;
    return limitRate?.(client);
  }

  app.addHook('onRequest', (request, _reply, done) => {
    const admission = request.routeOptions.config.isExempt ? undefined : admit(request);
    if (admission === undefined) done();
    else admission.then(() => done(), done);
  });
  return { overload, admit };
}
