import {
  DEFAULT_SHOP,
  readShopHandle,
  refuse,
  requireService,
  SHOP_HEADER,
} from '@pannier/graphql-server';
import { MAX_AMOUNT } from '@pannier/money';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Catalog } from '../catalog/tables.js';
import type { Service } from '../context.js';
import { fulfillReservations, releaseStock, reserveStock } from './reservations.js';

const path = '/stock/reservations/:orderId';

const id = z.string().regex(/^[\w-]{1,64}$/);
const parameters = z.object({ orderId: id });
const fulfilments = z.object({ orderIds: z.array(id) });
const reservationRequest = z.object({
  lines: z
    .array(z.object({ skuId: id, quantity: z.int32().positive() }))
    .min(1)
    .refine((lines) => new Set(lines.map((line) => line.skuId)).size === lines.length, {
      error: 'A SKU is listed twice',
    }),
  total: z.int().min(0).max(MAX_AMOUNT),
});

/** The routes through which the cart service takes stock and gives it back. */
export function registerStockRoutes(app: FastifyInstance, service: Service): void {
  /** Whether the shop is open does not matter: its orders still expire. */
  function inShop<Result>(
    { headers }: FastifyRequest,
    work: (catalog: Catalog) => Promise<Result>,
  ): Promise<Result> {
    const shopId = readShopHandle(headers[SHOP_HEADER]) ?? DEFAULT_SHOP;
    return service.withConnection(shopId, () => work({ database: service.database.sql, shopId }));
  }

  app.put(path, { onRequest: admitServices }, (request) => {
    const { orderId } = read(parameters, request.params);
    const wanted = read(reservationRequest, request.body);
    return inShop(request, (catalog) => reserveStock(catalog, orderId, wanted));
  });

  app.delete(path, { onRequest: admitServices }, async (request, reply) => {
    const { orderId } = read(parameters, request.params);
    await inShop(request, (catalog) => releaseStock(catalog, orderId));
    return reply.code(204).send();
  });

  app.post('/stock/fulfilments', { onRequest: admitServices }, async (request, reply) => {
    const { orderIds } = read(fulfilments, request.body);
    await inShop(request, (catalog) => fulfillReservations(catalog, orderIds));
    return reply.code(204).send();
  });
}

async function admitServices({ server, headers }: FastifyRequest): Promise<void> {
  requireService(await server.service.authenticate(headers.authorization), 'move stock');
}

function read<Input>(schema: z.ZodType<Input>, input: unknown): Input {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw refuse('BAD_USER_INPUT', `The request is not valid. ${z.prettifyError(result.error)}`);
}
