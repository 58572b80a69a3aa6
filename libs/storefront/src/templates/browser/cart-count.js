import { request } from './api.js';
import { readCookie } from './cookies.js';
import { inShop } from './shop.js';

/** The browser keeps the count, so that catalog pages are not personal and need no cart service. */
const KEY = inShop('pannier.cartCount');

const MY_CART = `query CartCount { cart: myCart { items { quantity } } }`;
const CART = `query CartCount($id: ID!) { cart(id: $id) { items { quantity } order { id } } }`;

/** The owner whose count this page has learnt or asked for. */
let checked;
let latest = 0;

/** The end of a token tells it from others, and is of no use to whoever finds it later. */
const readOwner = () => `${readCookie('cartId')} ${readCookie('token')?.slice(-12)}`;

export function showCartCount() {
  const owner = readOwner();
  const kept = JSON.parse(localStorage.getItem(KEY));
  const isKnown = kept?.owner === owner;
  const count = isKnown ? kept.count : 0;
  const badge = document.getElementById('cart-count');
  badge.textContent = count;
  badge.hidden = count === 0;

  if (checked === owner) return;
  checked = owner;
  // A customer's cart may have changed on another device.
  if (readCookie('token')) fetchCount(MY_CART);
  else if (readCookie('cartId') && !isKnown) fetchCount(CART, { id: readCookie('cartId') });
}

export function rememberCartCount(cart) {
  const items = cart && !cart.order ? cart.items : [];
  const count = items.reduce((sum, { quantity }) => sum + quantity, 0);
  latest += 1;
  checked = readOwner();
  localStorage.setItem(KEY, JSON.stringify({ owner: checked, count }));
  showCartCount();
}

async function fetchCount(query, variables) {
  const turn = ++latest;
  const data = await request(query, variables).catch(
    // The cart of a customer who has signed out.
    ({ code }) => ['FORBIDDEN', 'UNAUTHENTICATED'].includes(code) && { cart: null },
  );
  if (data && turn === latest && checked === readOwner()) rememberCartCount(data.cart);
}
