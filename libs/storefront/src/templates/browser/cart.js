import { post } from './actions.js';
import { rememberCartCount } from './cart-count.js';
import { change, isChanging, showFailure } from './changes.js';
import { runCheckoutForm } from './checkout-form.js';
import { readCookie } from './cookies.js';
import { refresh, refreshOn } from './live.js';

const CART_CHANGED = `subscription CartChanged($cartId: ID!) { cartChanged(cartId: $cartId) { id } }`;

const main = document.querySelector('main');

let watched;
/** The shopper may have begun before this script arrived. */
let typingIn = document.activeElement;

function setQuantity(control, quantity) {
  const skuId = control.closest('[data-sku]').dataset.sku;
  const cartId = window.DATA.cart.id;
  change(
    () => post('set-quantity', { cartId, skuId, quantity }),
    (error) => {
      showFailure('line-failure', error);
      resetQuantities();
    },
  );
}

function showOrder(path) {
  watched?.stop();
  if (isOwnCart()) rememberCartCount(null);
  location.assign(path);
}

/** `/cart?cartId=…` shows another cart than the one that this browser fills. */
function isOwnCart() {
  const shown = new URLSearchParams(location.search).get('cartId');
  return shown === null || shown === readCookie('cartId');
}

function resetQuantities() {
  for (const input of main.querySelectorAll('input[name=quantity]')) {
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
main.addEventListener('click', (event) => {
  const { quantity } = event.target.dataset;
  if (!quantity) return;
  event.preventDefault();
  setQuantity(event.target, Number(quantity));
});
// The change of a quantity has been sent already.
main.addEventListener('submit', (event) => {
  if (event.target.matches('.line form')) event.preventDefault();
});
runCheckoutForm(main, showOrder);

// No subscription can tell of a cart that another tab has only just made.
addEventListener('storage', () => {
  if (isOwnCart() && readCookie('cartId') !== watched?.cartId) refresh();
});
document.addEventListener('refresh', followCart);
followCart();
