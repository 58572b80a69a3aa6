import type { FederationEngine } from '@pannier/federation';
import {
  assumeShop,
  DEFAULT_SHOP,
  readShopHandle,
  RemoteShops,
  toDomain,
} from '@pannier/graphql-server';
import type { Caller, Engine, Shop } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { OperationTypeNode } from 'graphql';

const defaultShop = assumeShop();

/** Tells which shop a request is for. */
export class ShopFinder {
  /** Hears that a shop may have changed through this gateway. */
  onChange: ((shopId: string) => void) | undefined;
  readonly #app: FastifyInstance;
  readonly #parentDomains: readonly (string | undefined)[];
  #productUrl: string | undefined;
  #shops: RemoteShops | undefined;

  constructor(app: FastifyInstance, shopDomain: string | undefined) {
    this.#app = app;
    this.#parentDomains = ['localhost', shopDomain];
  }

  find(handle: string | undefined, host = ''): Shop | Promise<Shop> {
    if (handle !== undefined) {
      return handle === DEFAULT_SHOP || !this.#shops
        ? assumeShop(handle)
        : this.#shops.require(handle);
    }
    const domain = toDomain(host);
    return domain === undefined ? defaultShop : this.#findByDomain(domain);
  }

  /**
   * Asks this engine's product service from now on, if it has one. Gives an engine after whose
   * mutations an admin meets nothing that was remembered before.
   */
  follow(engine: FederationEngine): Engine {
    const { schema } = engine;
    const url = schema.getQueryType()?.getFields().shop && engine.urlOf('product');
    if (url !== this.#productUrl) this.#shops = url ? new RemoteShops(this.#app, url) : undefined;
    this.#productUrl = url;

    return {
      schema,
      prepare: (operation) => {
        const execute = engine.prepare(operation);
        if (operation.definition.operation !== OperationTypeNode.MUTATION) return execute;
        return async (request) => {
          const outcome = await execute(request);
          this.#expireFor(request.caller);
          return outcome;
        };
      },
    };
  }

  async #findByDomain(domain: string): Promise<Shop> {
    const dot = domain.indexOf('.');
    const label = this.#parentDomains.includes(domain.slice(dot + 1)) ? domain.slice(0, dot) : null;
    return (await this.#shops?.find(domain)) ?? this.find(readShopHandle(label));
  }

  /** Only the operator changes which shops there are, and where. */
  #expireFor({ identity, shop }: Caller): void {
    if (identity.role !== 'admin') return;
    this.onChange?.(shop.id);
    if (identity.shopId === undefined) this.#shops?.expire();
  }
}
