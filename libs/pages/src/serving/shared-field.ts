import { Caller, type Endpoint, RecentCache } from '@pannier/graphql-server';
import type { Theme } from '../theme.js';

const LIFETIME_MS = 60_000;

/** Each shop's value is kept, so that all its pages have it while its subgraph is down. */
export class SharedField extends RecentCache<object> {
  constructor(
    private readonly api: Endpoint,
    private readonly field: Theme['sharedField'],
  ) {
    super(() => LIFETIME_MS);
  }

  async fetchFor({
    requestId,
    shop,
    identity,
    authorization,
  }: Caller): Promise<object | undefined> {
    const { name, query } = this.field;
    if (!this.api.schema.getQueryType()?.getFields()[name]) return undefined;
    try {
      return await this.get(shop.id, async () => {
        // Not as the visitor, whose leaving would cancel a fetch that others wait for.
        const caller = new Caller({
          requestId,
          shop,
          ...(shop.closed && { identity, authorization }),
        });
        const { data } = await this.api.run({ query }, caller);
        if (!data?.[name]) throw new Error(`The field "${name}" could not be fetched.`);
        return data[name];
      });
    } catch {
      // The page may not need it.
      return undefined;
    }
  }
}
