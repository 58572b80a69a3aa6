import type { Currency } from '@pannier/money';
import { HttpRefusal } from '../errors/refuse.js';

export const SHOP_HEADER = 'x-pannier-shop';
/** It always exists and is never closed, so no service has to ask about it. */
export const DEFAULT_SHOP = 'default';

/** What a service must know of a shop to answer for it. */
export interface Shop {
  /** Its handle, which never changes and is never given out twice. */
  readonly id: string;
  readonly closed: boolean;
  /** A subgraph always knows it. A gateway needs none. */
  readonly currency?: Currency;
}

/** Gives the shop of a request, which may name one. Throws or rejects for one that is unknown. */
export type FindShop = (handle: string | undefined, host?: string) => Shop | Promise<Shop>;

/** A handle is one label of a host name. */
export function isShopHandle(text: string): boolean {
  return /^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/.test(text);
}

/** From a header, or from a parameter of a WebSocket. */
export function readShopHandle(sent: unknown): string | undefined {
  if (sent == null) return undefined;
  if (typeof sent === 'string' && isShopHandle(sent)) return sent;
  throw refuseShop(typeof sent === 'string' ? sent : JSON.stringify(sent));
}

/** For a service that has nobody to ask. */
export function assumeShop(id = DEFAULT_SHOP): Shop {
  return { id, closed: false };
}

export function refuseShop(handle: string): HttpRefusal {
  return new HttpRefusal(404, 'NOT_FOUND', `There is no shop with the handle "${handle}".`);
}
