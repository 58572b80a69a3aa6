import { unlessMerged } from '../visitor-cart.js';
import { addToCart, chooseSku, setQuantity } from './cart-lines.js';
import { removeCode, setDetails } from './details.js';
import { withPlainErrors } from './messages.js';
import { cancelOrder, checkout, pay } from './orders.js';

/** What the storefront's forms do, whether a browser or a script sends them. */
export const actions = {
  'choose-sku': withPlainErrors(chooseSku),
  'add-to-cart': withPlainErrors(addToCart),
  'set-quantity': withPlainErrors(unlessMerged(setQuantity)),
  'set-details': withPlainErrors(unlessMerged(setDetails)),
  'remove-code': withPlainErrors(unlessMerged(removeCode)),
  checkout: withPlainErrors(unlessMerged(checkout)),
  pay: withPlainErrors(pay),
  'cancel-order': withPlainErrors(cancelOrder),
};
