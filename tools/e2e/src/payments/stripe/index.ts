export type { RequestVerdict } from './api.js';
export type { Call, StripeRequest } from './endpoints.js';
export type { EventVerdict } from './event-sender.js';
export type { Charge, Refund, Session, StripeEvent } from './objects.js';
export { startStripe, type StripeStandIn } from './start-stripe.js';
