import { createHash, timingSafeEqual } from 'node:crypto';
import { requireAdmin } from '@pannier/graphql-server';
import type { FastifyRequest } from 'fastify';

/**
 * Lets in an admin, or a scraper that holds the metrics token. Being on the same machine proves
 * nothing: behind a local proxy, everybody is.
 */
export function requireOperator(metricsToken?: string): (request: FastifyRequest) => Promise<void> {
  return async ({ headers: { authorization = '' }, server }) => {
    if (metricsToken !== undefined && isSameText(authorization, `Bearer ${metricsToken}`)) return;
    requireAdmin(await server.service.authenticate(authorization), 'read this');
  };
}

function isSameText(one: string, other: string): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(hash(one), hash(other));
}
