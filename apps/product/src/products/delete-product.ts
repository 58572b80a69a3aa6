import { refuseUnknown, requireAdmin } from '@pannier/graphql-server';
import type { Context } from '../context.js';
import { lockSkusOfProduct } from '../skus/store.js';
import { removeProduct } from './store.js';

export async function deleteProduct(context: Context, id: string): Promise<true> {
  requireAdmin(context.caller.identity, 'delete a product');
  await context.changeCatalog(async (transaction) => {
    await lockSkusOfProduct(transaction, id);
    if (!(await removeProduct(transaction, id))) throw refuseUnknown('product', id);
    return [id];
  });
  return true;
}
