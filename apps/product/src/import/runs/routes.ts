import type { Readable } from 'node:stream';
import { bounds } from '@pannier/catalog-files';
import {
  checkInput,
  filledText,
  HttpRefusal,
  identifyCaller,
  openBody,
  refuse,
  requireAdmin,
  streamBodies,
} from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import type { CatalogSql } from '../../catalog/tables.js';
import { storeUpload } from './uploads.js';

const fileName = filledText(255).regex(/^\P{Cc}*$/u, 'has a control character');

export async function registerImportRoute(
  app: FastifyInstance,
  database: CatalogSql,
): Promise<void> {
  await app.register((scope, _options, done) => {
    streamBodies(scope);
    scope.post<{ Querystring: { name?: string | string[] } }>(
      '/_pannier/imports',
      async (request, reply) => {
        const { identity, shop } = await identifyCaller(request, reply);
        requireAdmin(identity, 'import a catalog');
        const name = checkInput(fileName, String(request.query.name ?? 'catalog'), 'name');
        const declared = request.headers['content-length'];
        if (declared !== undefined) checkSize(Number(declared));
        const body = readFile(openBody(request, reply));
        const id = await storeUpload({ database, shopId: shop.id }, name, body);
        return reply.code(201).send({ id });
      },
    );
    done();
  });
}

async function* readFile(body: Readable): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    for await (const piece of body as AsyncIterable<Buffer>) {
      checkSize((size += piece.length));
      yield piece;
    }
  } catch (error) {
    throw error instanceof HttpRefusal
      ? error
      : refuse('BAD_USER_INPUT', 'The file was cut short.');
  }
  checkSize(size);
}

function checkSize(bytes: number): void {
  if (bytes === 0) throw refuse('BAD_USER_INPUT', 'The file is empty.');
  if (bytes <= bounds.fileMegabytes * 2 ** 20) return;
  const message = `The file is larger than the limit of ${bounds.fileMegabytes} MB. Import it in parts.`;
  throw new HttpRefusal(413, 'BAD_USER_INPUT', message);
}
