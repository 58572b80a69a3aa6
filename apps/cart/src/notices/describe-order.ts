import { type Amount, amountToNumber } from '@pannier/money';
import { formatAddress } from '../addresses/address.js';
import { orderUrl, type ShopProfile } from '../catalog/shop-profile.js';
import { lineTotal, orderTotals } from '../orders/order.js';
import type { Notice } from './notice.js';

/** The order as webhooks and mail templates get it, with the names and the decimals of the API. */
export function describeOrder({ order, refund }: Notice, shop: ShopProfile): object {
  const decimal = (amount: Amount = 0): number => amountToNumber(amount, shop.currency);
  const inDecimals = <Item extends { amount: Amount }>(item: Item): Item => ({
    ...item,
    amount: decimal(item.amount),
  });
  const { shippingAddress: address, shippingRate: rate } = order;
  const totals = orderTotals(order);
  return {
    ...pick(order, 'id', 'number', 'status', 'version', 'test', 'email', 'note', 'discountCode'),
    ...pick(order, 'userName', 'userMobile', 'address', 'tracking'),
    ...pick(order, 'createTime', 'purchaseTime', 'finishTime'),
    shop: shop.id,
    currency: shop.currency.code,
    url: orderUrl(shop, order),
    price: decimal(totals.total),
    refunded: decimal(order.refunded),
    shippingAddress: address && { ...address, formatted: formatAddress(address) },
    shippingRate: rate && { id: rate.id, name: rate.name, price: decimal(rate.price) },
    orderLines: order.orderLines.map((line) => ({
      ...line,
      price: decimal(line.price),
      total: decimal(lineTotal(line)),
      discount: decimal(line.discount),
      tax: decimal(line.tax),
    })),
    totals: {
      subTotal: decimal(totals.subTotal),
      discount: decimal(totals.discount),
      shipping: decimal(totals.shipping),
      tax: decimal(totals.tax),
      taxIncluded: totals.taxIncluded,
      taxLines: totals.taxLines.map(inDecimals),
      total: decimal(totals.total),
    },
    refund: refund && { ...inDecimals(refund), lines: refund.lines.map(inDecimals) },
  };
}

function pick<Whole>(whole: Whole, ...names: (keyof Whole)[]): object {
  return Object.fromEntries(names.map((name) => [name, whole[name]]));
}
