import type { Listener } from '@pannier/database';
import { DEFAULT_SHOP, refuseShop } from '@pannier/graphql-server';
import { type Currency, getCurrency } from '@pannier/money';
import type { CatalogSql } from '../catalog/tables.js';
import { selectShops, type ShopRow, shopsChannel } from './store.js';

export interface Shop extends Omit<ShopRow, 'name' | 'currency'> {
  readonly name: string;
  readonly currency: Currency;
}

/** What the settings say of the default shop. */
export type ShopDefaults = Pick<Shop, 'name' | 'currency'>;

const PAGE_SIZE = 2000;
const NO_DOMAINS: readonly string[] = [];

/** Every shop, in memory, so that no name that a client makes up reaches the database. */
export class ShopDirectory {
  /** By handle and by domain. Only a domain has a dot. */
  readonly #shops = new Map<string, Shop>();

  constructor(readonly defaults: ShopDefaults) {}

  /** Resolves once all shops are known. From then on it hears of every change. */
  follow(listener: Listener, database: CatalogSql): Promise<void> {
    return listener.listen(shopsChannel, {
      onMessage: (payload) => this.record(JSON.parse(payload) as ShopRow),
      catchUp: async () => {
        for await (const row of readAllShops(database)) this.record(row);
      },
    });
  }

  find(name: string): Shop | undefined {
    const shop = this.#shops.get(name);
    return shop?.removed ? undefined : shop;
  }

  require(handle = DEFAULT_SHOP): Shop {
    const shop = this.find(handle);
    if (shop) return shop;
    throw refuseShop(handle);
  }

  /** A row may come twice, or after a later one. Gives the shop that it describes. */
  record(row: ShopRow): Shop {
    const shop = toShop(row, this.defaults);
    const known = this.#shops.get(shop.id);
    if (known && known.version > shop.version) return shop;
    for (const domain of known?.domains ?? []) {
      if (this.#shops.get(domain) === known) this.#shops.delete(domain);
    }
    for (const name of [shop.id, ...shop.domains]) this.#shops.set(name, shop);
    return shop;
  }
}

export function toShop(row: ShopRow, defaults: ShopDefaults): Shop {
  return {
    ...row,
    name: row.name ?? defaults.name,
    currency: row.currency === null ? defaults.currency : getCurrency(row.currency),
    domains: row.domains.length === 0 ? NO_DOMAINS : row.domains,
  };
}

/** Removed ones too. */
export async function* readAllShops(database: CatalogSql): AsyncGenerator<ShopRow> {
  for (let after = ''; ;) {
    const rows = await selectShops(database, { after, limit: PAGE_SIZE });
    yield* rows;
    if (rows.length < PAGE_SIZE) return;
    after = (rows.at(-1) as ShopRow).id;
  }
}
