export { race, Refusal, times } from './ask.js';
export { Merchant } from './merchant.js';
export { type Order, type Payment, Shopper, type Variant } from './shopper.js';
