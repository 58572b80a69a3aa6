import { refuse } from '@pannier/graphql-server';
import { createId } from '../catalog/create-id.js';
import type { SkuInput } from './sku-input.js';
import type { Sku } from './store.js';

/** The SKUs that a product has once `inputs` are laid over those that it had. */
export function mergeSkus(
  productId: string,
  stored: readonly Sku[],
  inputs: readonly SkuInput[],
): Sku[] {
  const storedById = new Map(stored.map((sku) => [sku.id, sku]));
  return inputs.map((input, index) => {
    const old = input.id == null ? newSku(productId) : storedById.get(input.id);
    if (old === undefined) {
      throw refuse('NOT_FOUND', `This product has no SKU with the id "${input.id}".`);
    }
    if (input.id != null) checkStock(old, input, `input.skus[${index}].stock`);
    // A default applies to a field that is left out, and not to a null, which empties it.
    const {
      code = old.code,
      options = old.options,
      image = old.image,
      compareAtPrice = old.compareAtPrice,
      stock = old.stock,
    } = input;
    return {
      ...old,
      code: code ?? '',
      options: options ?? [],
      image,
      price: input.price,
      compareAtPrice,
      stock,
      sellsPastZero: input.sellsPastZero ?? old.sellsPastZero,
      hidden: input.hidden ?? old.hidden,
    };
  });
}

function checkStock({ stock }: Sku, { expectedStock = stock }: SkuInput, field: string): void {
  if (expectedStock === stock) return;
  const message = `The stock has changed since it was read: it is now ${stock ?? 'not tracked'}.`;
  throw refuse('INVALID_STATE', message, { field, currentStock: stock });
}

function newSku(productId: string): Sku {
  return {
    id: createId(),
    productId,
    code: '',
    options: [],
    image: null,
    price: 0,
    compareAtPrice: null,
    stock: null,
    held: 0,
    sellsPastZero: false,
    hidden: false,
  };
}
