import { toKey, writeTogether } from '@pannier/database';
import {
  acceptBatches,
  answerBatch,
  type IncomingRequest,
  offerBatches,
  DEFAULT_SHOP,
  readShopHandle,
  refuse,
  requireService,
  SHOP_HEADER,
  within,
} from '@pannier/graphql-server';
import { SharedBatches } from '@pannier/loader';
import { MAX_AMOUNT } from '@pannier/money';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { Catalog } from '../catalog/tables.js';
import type { Service } from '../context.js';
import {
  fulfillReservations,
  releaseStock,
  type Reservation,
  reserveStock,
  restock,
} from './reservations.js';
import { type KeyedRequest, reserveTogether } from './reserve-together.js';

const path = '/stock/reservations/:orderId';
const PATIENCE_MS = 1000;

const id = z.string().regex(/^[\w-]{1,64}$/);
const parameters = z.object({ orderId: id });
const fulfilments = z.object({ orderIds: z.array(id) });
const units = z
  .array(z.object({ skuId: id, quantity: z.int32().positive() }))
  .min(1)
  .refine((lines) => new Set(lines.map((line) => line.skuId)).size === lines.length, {
    error: 'A SKU is listed twice',
  });
const reservationRequest = z.object({ lines: units, total: z.int().min(0).max(MAX_AMOUNT) });
const restocking = z.object({ refundId: id, orderId: id, lines: units, isFulfilled: z.boolean() });

/** The routes through which the cart service takes stock and gives it back. */
export function registerStockRoutes(app: FastifyInstance, service: Service): void {
  /** Whether the shop is open does not matter: its orders still expire. */
  function inShop<Result>(
    request: IncomingRequest,
    work: (catalog: Catalog) => Promise<Result>,
  ): Promise<Result> {
    const shopId = shopOf(request);
    return service.withConnection(shopId, () => work({ database: service.database.sql, shopId }));
  }

  // One at a time, and for a lone request too, or two would find a popular SKU locked by each other.
  const shared = new SharedBatches(
    (requests: readonly KeyedRequest[]) =>
      writeTogether(requests, (all) => reserveTogether(service.database.sql, all)),
    {
      name: 'reservations',
      cacheKeyFn: ({ key }) => key,
      maxConcurrency: 1,
      maxBatchSize: 100,
      retryAlone: false,
      instrumentation: service.instrumentationFor(),
    },
  ).loader(null, { cache: false });

  async function reserve(request: IncomingRequest, named: unknown): Promise<Reservation> {
    const { orderId } = read(parameters, named);
    const wanted = read(reservationRequest, request.body);
    // A reservation is safe to repeat, so one whose shared statement fails or hangs goes on alone.
    const together = shared.load({ ...wanted, key: toKey(shopOf(request), orderId) });
    const made = await within(PATIENCE_MS, together, null).catch(() => null);
    if (made) return { status: made.status, lines: made.lines };
    return inShop(request, (catalog) => reserveStock(catalog, orderId, wanted));
  }

  app.put(path, { onRequest: admitServices }, (request, reply) => {
    offerBatches(reply);
    return reserve(request, request.params);
  });

  void app.register((scope, _options, done) => {
    scope.removeAllContentTypeParsers();
    acceptBatches(scope);
    scope.post('/stock/reservations', (batch, reply) =>
      answerBatch(batch, reply, async (request) => {
        await admitServices(request);
        return reserve(request, request.body);
      }),
    );
    done();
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

  app.post('/stock/restocks', { onRequest: admitServices }, async (request, reply) => {
    const returned = read(restocking, request.body);
    await inShop(request, (catalog) => restock(catalog, returned));
    return reply.code(204).send();
  });
}

function shopOf({ headers }: IncomingRequest): string {
  return readShopHandle(headers[SHOP_HEADER]) ?? DEFAULT_SHOP;
}

async function admitServices({ server, headers }: IncomingRequest): Promise<void> {
  requireService(await server.service.authenticate(headers.authorization), 'move stock');
}

function read<Input>(schema: z.ZodType<Input>, input: unknown): Input {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw refuse('BAD_USER_INPUT', `The request is not valid. ${z.prettifyError(result.error)}`);
}
