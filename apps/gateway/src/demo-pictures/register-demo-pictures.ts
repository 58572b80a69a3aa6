import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';

/**
 * Serves the pictures of the demo shop under `/demo/`. They are here and not in the product
 * service because a browser can reach only the gateway.
 */
export async function registerDemoPictures(app: FastifyInstance): Promise<void> {
  await app.register(fastifyStatic, {
    root: fileURLToPath(new URL('pictures', import.meta.url)),
    prefix: '/demo/',
    maxAge: '1d',
    index: false,
    decorateReply: false,
  });
}
