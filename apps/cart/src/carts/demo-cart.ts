import { DEFAULT_SHOP } from '@pannier/graphql-server';
import type { Amount, Currency } from '@pannier/money';
import { sql } from 'kysely';
import type { Sql } from '../sql.js';
import type { CartItem } from './cart.js';

/** The only cart whose id can be guessed, so that examples run as typed. */
export const DEMO_CART_ID = '1';

/** The product service seeds these same ids and prices, and need not be running. */
const demoItems = [
  ['59eb83c0040fa80b29938e3f', '5c0183c0040fa80b29938e3f', 1, 2699],
  ['59eb83c0040fa80b29938e40', '5c0183c0040fa80b29938e40', 2, 1299],
  ['59eb88bd040fa8125aa9c400', '5c0188bd040fa8125aa9c400', 1, 2699],
] as const;

/** A currency without decimals takes the hundredths as they are: 26.99 becomes 2699 yen. */
export function toDemoAmount(hundredths: number, { decimals }: Currency): Amount {
  return hundredths * 10 ** Math.max(decimals - 2, 0);
}

export async function seedDemoCart(database: Sql, currency: Currency): Promise<void> {
  const items = demoItems.map(([productId, skuId, quantity, hundredths]): CartItem => {
    return { productId, skuId, quantity, unitPrice: toDemoAmount(hundredths, currency) };
  });
  await sql`
    insert into carts (shop_id, id, items)
    values (${DEFAULT_SHOP}, ${DEMO_CART_ID}, ${JSON.stringify(items)})
  `.execute(database);
}
