import { readFile } from 'node:fs/promises';
import type { Category } from '../categories/store.js';

/** Prices are in hundredths of a currency unit. A SKU without `stock` is not tracked. */
interface ToySku {
  code: string;
  options?: Record<string, string>;
  price: number;
  compareAtPrice?: number;
  stock?: number;
}

export interface Toy {
  id: string;
  title: string;
  /** By name. */
  categories: string[];
  /** A paragraph, then a list of facts. */
  story: string;
  facts: string[];
  /** The gateway serves each as `/demo/<name>.svg`. */
  pictures: string[];
  skus: ToySku[];
}

interface ToyShop {
  categories: Category[];
  /** The first three are in the demo cart, with the ids and prices that the examples rely on. */
  toys: Toy[];
}

export async function readToyShop(): Promise<ToyShop> {
  return JSON.parse(await readFile(new URL('toy-shop.json', import.meta.url), 'utf8')) as ToyShop;
}
