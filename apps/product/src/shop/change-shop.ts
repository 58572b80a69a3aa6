import {
  boundedList,
  checkInput,
  DEFAULT_SHOP,
  filledText,
  isShopHandle,
  readDomain,
  refuseField,
  refuseShop,
} from '@pannier/graphql-server';
import { isCurrencyCode } from '@pannier/money';
import { z } from 'zod';
import { inTransaction } from '../catalog/in-transaction.js';
import type { Catalog, CatalogSql } from '../catalog/tables.js';
import { announceShop, insertShop, readShop, replaceDomains, updateShopRow } from './store.js';
import type { ShopChange, ShopRow } from './store.js';

const name = filledText(200);
const domain = z
  .string()
  .transform(readDomain)
  .pipe(z.string('is not a host name, such as toys.example.com'));
const domains = boundedList(domain, 20)
  .nullable()
  .transform((given) => [...new Set(given)])
  .optional();

const creationRules = z.object({
  handle: z
    .string()
    .refine(isShopHandle, 'should be 1 to 63 lowercase letters, digits and inner hyphens'),
  name,
  currency: z
    .string()
    .toUpperCase()
    .refine(isCurrencyCode, 'is not an ISO 4217 code, such as USD or JPY'),
  domains,
});

const updateRules = z.object({
  name: name.nullish().transform((given) => given ?? undefined),
  domains,
  closed: z
    .boolean()
    .nullish()
    .transform((given) => given ?? undefined),
  stripeAccount: z
    .string()
    .regex(/^acct_\w{1,100}$/, 'is not an id such as acct_1A2b3C')
    .nullish(),
});

export function checkNewShop(given: unknown): z.output<typeof creationRules> {
  return checkInput(creationRules, given, 'input');
}

export function createShop(database: CatalogSql, given: unknown): Promise<ShopRow> {
  const { handle, currency, ...change } = checkNewShop(given);
  return inTransaction({ database, shopId: handle }, async (transaction) => {
    if (await insertShop(transaction, currency)) return writeShop(transaction, change);
    throw refuseField('input.handle', `is "${handle}", which another shop has or had`);
  });
}

export function updateShop(catalog: Catalog, given: unknown): Promise<ShopRow> {
  const change = checkInput(updateRules, given, 'input');
  if (change.closed && catalog.shopId === DEFAULT_SHOP) {
    throw refuseField('input.closed', 'cannot be true: the default shop is always open');
  }
  return inTransaction(catalog, (transaction) => writeShop(transaction, change));
}

/** Keeps only its handle. Afterwards no service answers for it, and no import can commit to it. */
export async function markRemoved(catalog: Catalog): Promise<void> {
  const change = { name: null, domains: [], stripeAccount: null, removed: true } as const;
  await inTransaction(catalog, (transaction) => writeShop(transaction, change));
}

async function writeShop(transaction: Catalog, change: ShopChange): Promise<ShopRow> {
  if (!(await updateShopRow(transaction, change))) throw refuseShop(transaction.shopId);
  if (change.domains) await replaceDomains(transaction, change.domains);
  const shop = (await readShop(transaction)) as ShopRow;
  const taken = change.domains?.find((wanted) => !shop.domains.includes(wanted));
  if (taken) throw refuseField('input.domains', `has "${taken}", which another shop has`);
  await announceShop(transaction.database, shop);
  return shop;
}
