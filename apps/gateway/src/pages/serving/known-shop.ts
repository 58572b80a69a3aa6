import { Caller, type GraphQLRunner } from '@pannier/graphql-server';

export interface KnownShop {
  /** The name and the currency as they were last fetched. */
  readonly value: object | undefined;
  /** Fetches them when they are old. Only the first fetch is waited for. */
  refresh(requestId: string): Promise<void>;
}

const SHOP_QUERY = 'query PageShop { shop { name currency } }';
const FRESH_MS = 60_000;

/**
 * Every page needs the shop's name and currency. They are kept, so that an order and an error page
 * still have them while the product service is down.
 */
export function createKnownShop(api: GraphQLRunner): KnownShop {
  let value: object | undefined;
  let freshUntil = 0;
  let fetching: Promise<void> | undefined;

  async function fetchShop(requestId: string): Promise<void> {
    // Not as the visitor, whose leaving would cancel a fetch that others wait for.
    const { data } = await api.run({ query: SHOP_QUERY }, new Caller({ requestId }));
    fetching = undefined;
    if (!data?.shop) return;
    value = data.shop;
    freshUntil = Date.now() + FRESH_MS;
  }

  return {
    get value() {
      return value;
    },
    async refresh(requestId) {
      if (Date.now() < freshUntil || !api.schema.getQueryType()?.getFields().shop) return;
      fetching ??= fetchShop(requestId);
      if (!value) await fetching;
    },
  };
}
