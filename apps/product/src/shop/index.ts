export { checkNewShop, createShop, markRemoved, updateShop } from './change-shop.js';
export { readAllShops, type ShopDefaults, toShop } from './directory.js';
export { readShop } from './store.js';
