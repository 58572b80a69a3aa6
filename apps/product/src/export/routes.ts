import { PassThrough } from 'node:stream';
import { createMutex, identifyCaller, requireAdmin } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { withOwnConnection } from '../catalog/own-connection.js';
import { exportCatalog } from './export-catalog.js';

const EXPORTS_AT_ONCE = 2;

/**
 * An export holds a transaction for as long as its client reads, so it has a connection of its own
 * and not one of the shoppers'. Those of one shop take turns.
 */
export function registerExportRoute(app: FastifyInstance, databaseUrl: string): void {
  const withShop = createMutex();
  const withPlace = createMutex(EXPORTS_AT_ONCE);

  app.get('/_pannier/export', { exposeHeadRoute: false }, async (request, reply) => {
    const caller = await identifyCaller(request, reply);
    requireAdmin(caller.identity, 'export the catalog');
    const shopId = caller.shop.id;
    const output = new PassThrough();

    async function write(): Promise<void> {
      if (caller.isCancelled) return;
      await withOwnConnection(databaseUrl, (database) =>
        exportCatalog({ database, shopId, currency: caller.currency }, output),
      );
    }
    // Once the answer has begun, this cuts its connection: the client then lacks the last chunk.
    withShop(shopId, () => withPlace('', write)).catch((error: Error) => output.destroy(error));

    return reply
      .type('text/csv; charset=utf-8')
      .header('content-disposition', `attachment; filename="${shopId}-catalog.csv"`)
      .header('cache-control', 'no-store')
      .send(output);
  });
}
