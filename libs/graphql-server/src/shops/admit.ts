import { HttpRefusal } from '../errors/refuse.js';
import type { Identity } from '../identity/identity.js';
import type { Shop } from './shop.js';

/** After this, a role holds in the request's shop, and nothing else has to compare shops. */
export function admit({ role, shopId }: Identity, shop: Shop): void {
  if (shopId !== undefined && shopId !== shop.id) {
    const message = `The token is for the shop "${shopId}", but the request is for "${shop.id}".`;
    const refusal = new HttpRefusal(403, 'FORBIDDEN', message);
    refusal.extensions.tokenShop = shopId;
    throw refusal;
  }
  if (shop.closed && role !== 'admin' && role !== 'service') {
    const refusal = new HttpRefusal(403, 'FORBIDDEN', 'This shop is closed.');
    refusal.extensions.reason = 'SHOP_CLOSED';
    throw refusal;
  }
}
