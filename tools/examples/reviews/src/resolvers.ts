import { GraphQLError } from 'graphql';
import { DataLoader } from 'pannier/loader';
import { addReview, readReviews, type Review } from './store.js';

export type Context = { shop: string; reviews: DataLoader<string, Review[]> };

/** Each request gets its own loader, which turns all its products' loads into one read. */
export function createContext(shop: string): Context {
  const reviews = DataLoader.grouped((ids: readonly string[]) => readReviews(shop, ids), {
    keyOf: (review) => review.productId,
  });
  return { shop, reviews };
}

export const resolvers = {
  Product: {
    async reviews({ id }: { id: string }, { first }: { first: number }, { reviews }: Context) {
      if (first < 0) throw refuse('"first" is negative.');
      return (await reviews.load(id)).slice(0, first);
    },
  },
  Mutation: {
    addReview(_root: unknown, review: Review, { shop }: Context): Review {
      if (review.stars < 1 || review.stars > 5) throw refuse('"stars" should be from 1 to 5.');
      return addReview(shop, review);
    },
  },
};

/** The gateway masks an error that has no code. */
function refuse(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT' } });
}
