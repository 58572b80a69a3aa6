import { createContext, use } from 'react';
import { found } from '../api/api-error.js';
import type { CurrentShopQuery } from '../generated/operations.js';

type Shop = NonNullable<CurrentShopQuery['shop']>;

export const ShopContext = createContext<Shop | null>(null);

export function useShop(): Shop {
  return found(use(ShopContext));
}
