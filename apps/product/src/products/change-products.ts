import {
  boundedList,
  checkInput,
  MAX_PAGE_SIZE,
  refuseUnknown,
  requireAdmin,
} from '@pannier/graphql-server';
import { z } from 'zod';
import type { Catalog } from '../catalog/tables.js';
import type { Context } from '../context.js';
import { lockSkusOfProducts } from '../skus/store.js';
import { removeProducts, updateHidden } from './store.js';

type Ids = readonly string[];

const idRules = boundedList(z.string(), MAX_PAGE_SIZE);

export async function deleteProduct(context: Context, id: string): Promise<true> {
  requireAdmin(context.caller.identity, 'delete a product');
  if ((await changeProducts(context, [id], remove)) === 0) throw refuseUnknown('product', id);
  return true;
}

export function deleteProducts(context: Context, ids: Ids): Promise<number> {
  requireAdmin(context.caller.identity, 'delete products');
  return changeProducts(context, ids, remove);
}

export function setProductsHidden(context: Context, ids: Ids, hidden: boolean): Promise<number> {
  requireAdmin(context.caller.identity, 'hide or show products');
  return changeProducts(context, ids, (transaction) => updateHidden(transaction, ids, hidden));
}

/** `change` gives the ids of those that exist, and this gives their number. */
async function changeProducts(
  context: Context,
  ids: Ids,
  change: (transaction: Catalog, ids: Ids) => Promise<Ids>,
): Promise<number> {
  checkInput(idRules, ids, 'ids');
  let found: Ids = [];
  await context.changeCatalog(async (transaction) => {
    found = await change(transaction, ids);
    return found.length > 0 ? found : null;
  });
  return found.length;
}

async function remove(transaction: Catalog, ids: Ids): Promise<Ids> {
  await lockSkusOfProducts(transaction, ids);
  return removeProducts(transaction, ids);
}
