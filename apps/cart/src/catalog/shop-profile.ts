import { type Caller, DEFAULT_SHOP, type ProfileJson, SHOP_HEADER } from '@pannier/graphql-server';
import { type Currency, getCurrency } from '@pannier/money';
import type { CartSettings } from '../settings.js';
import type { RowKey } from '../sql.js';
import type { ProductService } from './product-service.js';

/** What payments and notices must know of a shop. */
export interface ShopProfile {
  readonly id: string;
  readonly name: string;
  readonly currency: Currency;
  readonly stripeAccount: string | null;
  /** Where its shoppers are sent. It never comes from a request. */
  readonly origin: string;
}

export async function fetchProfile(
  { productService, settings }: { productService: ProductService; settings: CartSettings },
  id: string,
  caller?: Caller,
): Promise<ShopProfile> {
  const request = { method: 'GET', path: '/shop', headers: { [SHOP_HEADER]: id }, isRead: true };
  const { domains, currency, ...rest } = await productService.call<ProfileJson>({
    ...request,
    caller,
  });
  return {
    ...rest,
    id,
    currency: getCurrency(currency),
    origin: findOrigin(id, domains[0], settings),
  };
}

/** Whether its links lead to the shopper's own machine, or to the default shop. */
export function lacksOrigin({ id, origin }: ShopProfile, settings: CartSettings): boolean {
  if (!settings.PANNIER_PUBLIC_URL) return !origin.startsWith('https:');
  return id !== DEFAULT_SHOP && origin === findOrigin(DEFAULT_SHOP, undefined, settings);
}

export function orderUrl({ origin }: ShopProfile, { id }: RowKey): string {
  return `${origin}/orders/${id}`;
}

function findOrigin(id: string, domain: string | undefined, settings: CartSettings): string {
  const { PANNIER_PUBLIC_URL: publicUrl, PANNIER_SHOP_DOMAIN: parent } = settings;
  const url = new URL(publicUrl ?? settings.PANNIER_GATEWAY_URL);
  const parentDomain = parent ?? (publicUrl ? undefined : 'localhost');
  const host =
    domain ?? (id !== DEFAULT_SHOP && parentDomain ? `${id}.${parentDomain}` : undefined);
  if (host === undefined) return url.origin;
  if (!publicUrl && !host.endsWith('.localhost')) return `https://${host}`;
  url.hostname = host;
  return url.origin;
}
