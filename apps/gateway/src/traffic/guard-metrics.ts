import { createHash, timingSafeEqual } from 'node:crypto';
import { DEFAULT_SHOP, requireAdmin, requireOperator } from '@pannier/graphql-server';
import type { FastifyRequest } from 'fastify';

/**
 * Lets in the operator, an admin of the default shop, or a scraper that holds the metrics token.
 * Being on the same machine proves nothing: behind a local proxy, everybody is.
 */
export function guardMetrics(metricsToken?: string): (request: FastifyRequest) => Promise<void> {
  return async ({ headers: { authorization = '' }, server }) => {
    if (metricsToken !== undefined && isSameText(authorization, `Bearer ${metricsToken}`)) return;
    const identity = await server.service.authenticate(authorization);
    requireAdmin(identity, 'read this');
    if (identity.shopId !== DEFAULT_SHOP) requireOperator(identity, 'read this');
  };
}

function isSameText(one: string, other: string): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(hash(one), hash(other));
}
