import { getCurrency } from '@pannier/money';
import { expect, it } from 'vitest';
import { ShopDirectory } from './directory.js';

it('ends with a moved domain in its new shop, though it knew that before the older changes', () => {
  const shops = new ShopDirectory({ name: 'Pannier', currency: getCurrency('USD') });
  const rest = {
    name: 'A shop',
    currency: 'EUR',
    closed: false,
    removed: false,
    stripeAccount: null,
  };
  const moved = { ...rest, id: 'new', version: 2, domains: ['toys.example'] };
  shops.record(moved);
  shops.record({ ...rest, id: 'old', version: 1, domains: ['toys.example'] });
  shops.record({ ...rest, id: 'old', version: 2, domains: [] });
  shops.record(moved);
  shops.record({ ...moved, version: 1, domains: [] });
  expect(shops.find('toys.example')?.id).toBe('new');
});
