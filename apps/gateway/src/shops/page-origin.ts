import { DEFAULT_SHOP, findOrigin } from '@pannier/graphql-server';
import type { FastifyRequest } from 'fastify';
import type { GatewaySettings } from '../settings.js';

/** What a page knows as `request.origin`. Its `Host` counts only where no address is configured. */
export function findPageOrigin(
  { protocol, host, shopId = DEFAULT_SHOP }: FastifyRequest,
  shop: { domains?: string[] } | undefined,
  settings: GatewaySettings,
): string {
  const asked = `${protocol === 'https' ? 'https' : 'http'}://${host}`;
  const gatewayUrl = URL.canParse(asked) ? asked : 'http://localhost';
  return findOrigin({ id: shopId, domain: shop?.domains?.[0] }, settings, gatewayUrl);
}
