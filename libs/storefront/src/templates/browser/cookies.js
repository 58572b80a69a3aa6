import { inShop } from './shop.js';

/** The gateway gives a page's `$cartId` the value of the cookie `pannier_cartId`. */
const PREFIX = 'pannier_';
const MAX_AGE_SECONDS = 30 * 24 * 60 * 60;

export function readCookie(name) {
  return find(inShop(name)) ?? find(name);
}

function find(name) {
  const start = `${PREFIX}${name}=`;
  const cookie = document.cookie.split('; ').find((pair) => pair.startsWith(start));
  return cookie && decodeURIComponent(cookie.slice(start.length));
}

/** For a shop's own scripts. */
export function writeCookie(name, value) {
  const secure = location.protocol === 'https:' ? '; Secure' : '';
  const attributes = `Path=/; Max-Age=${MAX_AGE_SECONDS}; SameSite=Lax${secure}`;
  document.cookie = `${PREFIX}${inShop(name)}=${encodeURIComponent(value)}; ${attributes}`;
}
