import { readCookie, writeCookie } from './cookies.js';

/** The variables of orders.liquid, the newest order first. */
const COOKIES = ['order1', 'order2', 'order3', 'order4', 'order5'];

export function rememberOrder(id) {
  const ids = [...new Set([id, ...COOKIES.map(readCookie)])].filter(Boolean);
  for (const [index, name] of COOKIES.entries()) if (ids[index]) writeCookie(name, ids[index]);
}
