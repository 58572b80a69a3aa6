export { buildCartService } from './build-cart-service.js';
export { type CartSettings, cartSettings, readCartSettings } from './settings.js';
