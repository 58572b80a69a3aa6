import { sql } from 'kysely';
import type { CartItem } from '../carts/cart.js';
import { defineCartWrite } from '../carts/write-carts.js';
import type { ReservedLine } from '../catalog/stock.js';
import type { Context } from '../context.js';
import type { Shares } from '../totals/compute-totals.js';
import type { Quote, Terms } from '../totals/quote.js';
import { type Attempt, noAttempt } from './attempts.js';
import type { Order, OrderLine } from './order.js';
import { orderColumns } from './store.js';

/**
 * A shop's counter of numbers stays locked until the commit, so none is skipped, and positions follow
 * the numbers. Counters are locked last and in the order of the shops, so none can deadlock.
 */
const writeOrder = defineCartWrite<object, Order>(
  'new orders',
  (change) => sql`
    with cart as (
      update carts
      set ${noAttempt}, order_id = attempt_id, version = version + 1, last_change = 'CHECKED_OUT'
      from ${change}
      where (carts.shop_id, carts.id) = (change.shop_id, change.id) and attempt_id = given ->> 'id'
      returning change.*, order_id, owner_id, details, case when given ? 'discountId' then use_discount(
        carts.shop_id, given ->> 'discountId', coalesce(owner_id, given ->> 'customerId'),
        details ->> 'email'
      ) end as discount_id
    ), counter as (
      insert into order_numbers
      select shop_id, 1000 + count(*) from cart group by shop_id order by shop_id
      on conflict (shop_id) do update set number = order_numbers.number + excluded.number - 1000
      returning shop_id, number as last
    ), placed as (
      insert into orders (
        number, shop_id, id, cart_id, owner_id, customer_id, user_name, user_mobile, address, email,
        note, lines, totals, shipping_address, shipping_rate, discount_code, discount_id, status,
        paid_at
      )
      select last + 1 - row_number() over (partition by shop_id order by place desc) as number,
        shop_id, order_id, id, owner_id, coalesce(owner_id, given ->> 'customerId'),
        given ->> 'userName', given ->> 'userMobile', given ->> 'address', details ->> 'email',
        details ->> 'note', given -> 'lines', given -> 'totals',
        nullif(details -> 'shippingAddress', 'null'), nullif(given -> 'shippingRate', 'null'),
        given ->> 'discountCode', discount_id, given ->> 'status',
        case when given ->> 'status' = 'PAID' then now() end
      from cart join counter using (shop_id) order by number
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
    id,
    lines: reserved.map((line, index) => toOrderLine(line, shares[index] as Shares)),
    totals,
    shippingRate,
    discountId: offer?.id,
    discountCode: offer?.code,
    status: offer && totals.total === 0 ? 'PAID' : 'OPEN',
    ...intent,
  };
  return writeOrder(context, { shopId, id: cartId }, order, offer === null);
}

export function toItem({ productId, skuId, quantity, price, taxClass }: ReservedLine): CartItem {
  return { productId, skuId, quantity, unitPrice: price, taxClass };
}

function toOrderLine(line: ReservedLine, { discount, tax }: Shares): OrderLine {
  const { productId, skuId, title, code, options, quantity, price } = line;
  const skuName = options.map(({ value }) => value).join(' / ') || code || title;
  return { productId, skuId, productName: title, skuName, quantity, price, discount, tax };
}
