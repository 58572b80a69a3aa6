import type { PublicSettings } from '../settings/public-settings.js';
import { DEFAULT_SHOP } from './shop.js';

/** Where a shop's shoppers are sent. `gatewayUrl` counts only where no address is configured. */
export function findOrigin(
  { id, domain }: { id: string; domain?: string },
  { PANNIER_PUBLIC_URL: publicUrl, PANNIER_SHOP_DOMAIN: parent }: PublicSettings,
  gatewayUrl: string,
): string {
  const url = new URL(publicUrl ?? gatewayUrl);
  const parentDomain = parent ?? (publicUrl ? undefined : 'localhost');
  const host =
    domain ?? (id !== DEFAULT_SHOP && parentDomain ? `${id}.${parentDomain}` : undefined);
  if (host === undefined) return url.origin;
  if (!publicUrl && !host.endsWith('.localhost')) return `https://${host}`;
  url.hostname = host;
  return url.origin;
}
