export { race, Refusal, times } from './ask.js';
export { Keeper } from './keeper.js';
export { type Order, Shopper, type Ware } from './shopper.js';
