import { sql } from 'kysely';
import type { CartItem } from '../carts/cart.js';
import { defineCartWrite } from '../carts/write-carts.js';
import type { ReservedLine } from '../catalog/stock.js';
import type { Context } from '../context.js';
import type { Quote, Terms } from '../totals/quote.js';
import { type Attempt, noAttempt } from './attempts.js';
import type { Order, OrderLine } from './order.js';
import { orderColumns } from './store.js';

/** Each order locks its shop's counter of numbers. In the order of the shops, none can deadlock. */
const writeOrder = defineCartWrite<object, Order>(
  'new orders',
  (change) => sql`
    with cart as (
      update carts
      set ${noAttempt}, order_id = attempt_id, version = version + 1, last_change = 'CHECKED_OUT'
      from ${change}
      where (carts.shop_id, carts.id) = (change.shop_id, change.id) and attempt_id = given ->> 'id'
      returning change.*, order_id, owner_id, details, details ->> 'email' as email,
        coalesce(owner_id, given ->> 'customerId') as customer_id
    ), placed as (
      insert into orders (
        shop_id, id, cart_id, owner_id, customer_id, user_name, user_mobile, address, email, note,
        lines, totals, shipping_address, shipping_rate, discount_code, discount_id, status, paid_at
      )
      select shop_id, order_id, id, owner_id, customer_id,
        given ->> 'userName', given ->> 'userMobile', given ->> 'address', email, details ->> 'note',
        given -> 'lines', given -> 'totals', nullif(details -> 'shippingAddress', 'null'),
        nullif(given -> 'shippingRate', 'null'), given ->> 'discountCode',
        case when given ? 'discountId'
          then use_discount(shop_id, given ->> 'discountId', customer_id, email) end,
        given ->> 'status', case when given ->> 'status' = 'PAID' then now() end
      from cart order by shop_id
      returning *
    )
    select place, ${orderColumns}
    from placed join (select place, shop_id, order_id as id from cart) own using (shop_id, id)`,
);

/** Also counts the use of its code, or fails. Gives nothing if the attempt has ended meanwhile. */
export function placeOrder(
  context: Context,
  { shopId, id, cartId, intent }: Attempt,
  reserved: readonly ReservedLine[],
  { offer }: Terms,
  { totals, shares, shippingRate }: Quote,
): Promise<Order | undefined> {
  const order = {
    ...intent,
    id,
    lines: reserved.map((line, index) => ({ ...toOrderLine(line), ...shares[index] })),
    totals,
    shippingRate,
    discountId: offer?.id,
    discountCode: offer?.code,
    status: offer && totals.total === 0 ? 'PAID' : 'OPEN',
  };
  return writeOrder(context, { shopId, id: cartId }, order, offer === null);
}

export function toItem({ productId, skuId, quantity, price, taxClass }: ReservedLine): CartItem {
  return { productId, skuId, quantity, unitPrice: price, taxClass };
}

function toOrderLine(line: ReservedLine): OrderLine {
  const { productId, skuId, title, code, options, quantity, price } = line;
  const skuName = options.map(({ value }) => value).join(' / ') || code || title;
  return { productId, skuId, productName: title, skuName, quantity, price };
}
