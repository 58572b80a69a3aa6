import { request } from './api.js';
import { rememberCartCount } from './cart-count.js';
import { change, isChanging, showFailure } from './changes.js';
import { runCheckoutForm } from './checkout-form.js';
import { readCookie } from './cookies.js';
import { refresh, refreshOn } from './live.js';
import { rememberOrder } from './recent-orders.js';

const CART_CHANGED = `subscription CartChanged($cartId: ID!) { cartChanged(cartId: $cartId) { id } }`;
const SET_QUANTITY = `
  mutation SetQuantity($cartId: ID!, $skuId: ID!, $quantity: Int!) {
    setCartItemQuantity(cartId: $cartId, skuId: $skuId, quantity: $quantity) { id }
  }`;

const main = document.querySelector('main');

let watched;
let typingIn;

function setQuantity(control, quantity) {
  const skuId = control.closest('[data-sku]').dataset.sku;
  const cartId = window.DATA.cart.id;
  change(
    () => request(SET_QUANTITY, { cartId, skuId, quantity }),
    (error) => {
      showFailure('line-failure', error);
      resetQuantities();
    },
  );
}

function showOrder({ id }) {
  watched?.stop();
  if (isOwnCart()) rememberCartCount(null);
  rememberOrder(id);
  location.assign(`/orders/${encodeURIComponent(id)}`);
}

/** `/cart?cartId=…` shows another cart than the one that this browser fills. */
function isOwnCart() {
  const shown = new URLSearchParams(location.search).get('cartId');
  return shown === null || shown === readCookie('cartId');
}

function resetQuantities() {
  for (const input of main.querySelectorAll('[name=quantity]')) {
    if (input !== typingIn) input.value = input.defaultValue;
  }
}

function followCart() {
  const { cart } = window.DATA;
  if (isOwnCart()) rememberCartCount(cart);
  if (!isChanging()) resetQuantities();
  if (cart?.id === watched?.cartId) return;

  watched?.stop();
  watched = cart && { cartId: cart.id, stop: refreshOn(CART_CHANGED, { cartId: cart.id }) };
}

main.addEventListener('input', ({ target }) => (typingIn = target));
main.addEventListener('change', ({ target }) => {
  typingIn = undefined;
  if (target.name === 'quantity' && target.reportValidity()) {
    setQuantity(target, target.valueAsNumber);
  }
});
main.addEventListener('click', ({ target }) => {
  if (target.dataset.quantity) setQuantity(target, Number(target.dataset.quantity));
});
runCheckoutForm(main, showOrder);

// No subscription can tell of a cart that another tab has only just made.
addEventListener('storage', () => {
  if (isOwnCart() && readCookie('cartId') !== watched?.cartId) refresh();
});
document.addEventListener('refresh', followCart);
followCart();
