export interface Review {
  readonly productId: string;
  readonly stars: number;
  readonly text: string;
}

/** In memory, to keep the example small. A table would have the shop as its first column. */
const reviewsByShop = new Map<string, Review[]>();

export function addReview(shop: string, review: Review): Review {
  reviewsByShop.set(shop, [review, ...(reviewsByShop.get(shop) ?? [])]);
  return review;
}

export async function readReviews(shop: string, productIds: readonly string[]): Promise<Review[]> {
  console.log(`One read for ${productIds.length} product(s) of the shop "${shop}"`);
  return (reviewsByShop.get(shop) ?? []).filter(({ productId }) => productIds.includes(productId));
}
