import {
  type Caller,
  DEFAULT_SHOP,
  findOrigin,
  type ProfileJson,
  SHOP_HEADER,
} from '@pannier/graphql-server';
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
    origin: findOrigin({ id, domain: domains[0] }, settings, settings.PANNIER_GATEWAY_URL),
  };
}

/** Whether its links lead to the shopper's own machine, or to the default shop. */
export function lacksOrigin({ id, origin }: ShopProfile, settings: CartSettings): boolean {
  if (!settings.PANNIER_PUBLIC_URL) return !origin.startsWith('https:');
  return id !== DEFAULT_SHOP && origin === new URL(settings.PANNIER_PUBLIC_URL).origin;
}

export function orderUrl({ origin }: ShopProfile, { id }: RowKey): string {
  return `${origin}/orders/${id}`;
}
