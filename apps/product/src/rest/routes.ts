import { fromKey } from '@pannier/database';
import {
  type Caller,
  identifyCaller,
  MAX_PAGE_SIZE,
  refuseField,
  refuseUnknown,
} from '@pannier/graphql-server';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Context, type Service } from '../context.js';
import { fieldsBehind } from '../products/fields.js';
import { findProduct } from '../products/find-product.js';
import { type JsonField, jsonFields, toProductJson } from './product-json.js';

/** A parameter that is given twice comes as an array. */
type Parameter = string | string[] | undefined;

interface Route {
  Params: { id: string };
  Querystring: { ids: Parameter; include: Parameter };
}

export function registerProductRoutes(app: FastifyInstance, service: Service): void {
  async function findAll(
    request: FastifyRequest<Route>,
    caller: Caller,
    ids: readonly string[],
  ): Promise<object[]> {
    const usesCache = !request.headers['cache-control']?.includes('no-cache');
    const included = readIncluded(request.query.include);
    // Unasked, so that a cart service need not know whether this replica is new enough to have it.
    if (caller.identity.role === 'service') included.add('taxClass');
    const fields = fieldsBehind(included);
    const own = new Context(service, caller, usesCache);
    const others = new Map<string, Context>();

    /** Another service may ask for `SHOP/ID`, so that one call serves all its shops. */
    function locate(asked: string): [context: Context | undefined, id: string] {
      if (caller.identity.role !== 'service' || !asked.includes('/')) return [own, asked];
      const [shopId, id] = fromKey(asked);
      const shop = service.shops.find(shopId);
      if (shop && !others.has(shopId)) {
        others.set(shopId, new Context(service, caller.in(shop), usesCache));
      }
      return [others.get(shopId), id];
    }

    const found = ids.map(async (asked) => {
      const [context, id] = locate(asked);
      const product = context && (await findProduct(context, id, fields));
      return product ? { ...(await toProductJson(context, product, included)), id: asked } : [];
    });
    return (await Promise.all(found)).flat();
  }

  app.get<Route>('/products', async (request, reply) => {
    const ids = readIds(request.query.ids);
    const caller = await identifyCaller(request, reply);
    return { currency: caller.currency.code, products: await findAll(request, caller, ids) };
  });

  app.get<Route>('/products/:id', async (request, reply) => {
    const caller = await identifyCaller(request, reply);
    const [product] = await findAll(request, caller, [request.params.id]);
    if (product === undefined) throw refuseUnknown('product', request.params.id);
    return product;
  });
}

function readIds(parameter: Parameter): string[] {
  const ids = [...new Set(readList(parameter))];
  if (ids.length > 0 && ids.length <= MAX_PAGE_SIZE) return ids;
  throw refuseField('ids', `should list from 1 to ${MAX_PAGE_SIZE} ids, with commas between them`);
}

function readIncluded(parameter: Parameter): Set<JsonField> {
  return new Set(parameter === undefined ? jsonFields : readList(parameter).map(toJsonField));
}

function toJsonField(name: string): JsonField {
  const field = jsonFields.find((known) => known === name);
  if (field !== undefined) return field;
  throw refuseField('include', `names "${name}", which is none of ${jsonFields.join(', ')}`);
}

function readList(parameter: Parameter): string[] {
  const items = String(parameter ?? '').split(',');
  return items.map((item) => item.trim()).filter((item) => item !== '');
}
