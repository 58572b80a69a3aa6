import { checkInput, refuseUnknown, requireAdmin } from '@pannier/graphql-server';
import type { Context } from '../context.js';
import { stockRules } from './sku-input.js';
import { updateStock } from './store.js';

/** No other replica needs to hear of it, since SKUs are checked against the database at each use. */
export async function setStock(context: Context, skuId: string, given: unknown): Promise<void> {
  requireAdmin(context.caller.identity, 'set stock');
  const stock = checkInput(stockRules, given, 'stock') ?? null;
  const { service, shopId } = context;
  const isFound = await service.withConnection(shopId, () => updateStock(context, skuId, stock));
  if (!isFound) throw refuseUnknown('SKU', skuId);
  context.loaders.clear();
}
