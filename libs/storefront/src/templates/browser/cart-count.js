import { readCookie } from './cookies.js';
import { inShop } from './shop.js';

/** The browser keeps the count, so that catalog pages are not personal and need no cart service. */
const KEY = inShop('pannier.cartCount');

export function showCartCount() {
  const count = readCookie('cartId') ? Number(localStorage.getItem(KEY)) : 0;
  const badge = document.getElementById('cart-count');
  badge.textContent = count;
  badge.hidden = count === 0;
}

export function rememberCartCount(cart) {
  const items = cart && !cart.order ? cart.items : [];
  const count = items.reduce((sum, { quantity }) => sum + quantity, 0);
  localStorage.setItem(KEY, count);
  showCartCount();
}
