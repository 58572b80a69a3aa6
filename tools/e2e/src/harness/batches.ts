import type { HttpProxy, ProxiedRequest } from '@pannier/testing';
import { createGate } from '../faults/fixtures/gate.js';

export function isBatch({ headers }: ProxiedRequest): boolean {
  return headers['content-type'] === 'application/vnd.pannier.batch+json';
}

/** How many requests a call holds. */
export function sizeOf(call: ProxiedRequest): number {
  return isBatch(call) ? (JSON.parse(call.body) as unknown[]).length : 1;
}

export function isReservation({ method, url }: ProxiedRequest): boolean {
  return method !== 'DELETE' && url.startsWith('/stock/reservations');
}

/** Holds replies until so many requests are answered, so that what follows from them meets. */
export function releaseTogether(proxy: HttpProxy, count: number): void {
  const gate = createGate();
  let answered = 0;
  proxy.onReply = (call) => {
    answered += sizeOf(call);
    if (answered >= count) gate.open();
    return gate.wait();
  };
}
