/** The handle of the page's shop, if the layout names it. */
export const shop = document.documentElement.dataset.shop;

/** Keeps what the browser stores for one shop apart from that of others on the same host. */
export function inShop(name) {
  return shop && shop !== 'default' ? `${name}.${shop}` : name;
}
