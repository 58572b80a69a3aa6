export type { ServiceName } from '../services/services.js';
export { type Addresses, planAddresses } from './addresses.js';
export { runShop } from './run-shop.js';
export type { ServiceProcess } from './service-process.js';
