import type { SkuDraft } from '@pannier/catalog-files';

/**
 * A stock that SKUs share is divided evenly, but orders may hold more of one SKU than its share.
 * The others would then sell units that are not there, so they give those up.
 */
export function coverHeld(
  skus: readonly SkuDraft[],
  heldOf: (sku: SkuDraft) => number,
): SkuDraft['stock'][] {
  if (skus.every(({ stockRow }) => stockRow === undefined)) return skus.map(({ stock }) => stock);
  const shares = skus.map((sku) => ({
    row: sku.stockRow,
    stock: sku.stock ?? 0,
    held: heldOf(sku),
  }));
  for (const short of shares.filter(({ row, stock, held }) => row !== undefined && stock < held)) {
    for (const other of shares.filter(({ row }) => row === short.row)) {
      const moved = Math.max(Math.min(short.held - short.stock, other.stock - other.held), 0);
      short.stock += moved;
      other.stock -= moved;
    }
  }
  return skus.map((sku, index) => (sku.stockRow === undefined ? sku.stock : shares[index]?.stock));
}
