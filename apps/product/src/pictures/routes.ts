import {
  createMutex,
  identifyCaller,
  openBody,
  refuse,
  refuseField,
  requireAdmin,
  streamBodies,
} from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import type { Service } from '../context.js';
import { checkFileSize, receiveFile } from './receive-file.js';
import { type Dimensions, insertPicture, readPicture, renewPicture } from './store.js';

const PATH = '/_pannier/pictures';
/** Further ones wait unread, so that one shop can fill neither the disk nor the queue. */
const UPLOADS_PER_SHOP = 4;
/** The share of the connections that reading pictures may hold. */
const READERS_SHARE = 1 / 4;
const ANY_WIDTH = 999_999;

interface PictureRoute {
  Params: { shop: string; file: string };
  Querystring: { width?: string | string[] };
}

export async function registerPictureRoutes(
  app: FastifyInstance,
  { database, shops }: Service,
  connections: number,
): Promise<void> {
  const withUploadPlace = createMutex(UPLOADS_PER_SHOP);
  const withReader = createMutex(Math.ceil(connections * READERS_SHARE));

  async function savePicture(shopId: string, id: string, path: string): Promise<Dimensions> {
    const catalog = { database: database.sql, shopId };
    const known = await renewPicture(catalog, id);
    if (known) return known;
    // `sharp` is slow to load, and most processes never need it.
    const sizes = await (await import('./make-sizes.js')).makeSizes(path);
    // The shop may have been removed meanwhile.
    shops.require(shopId);
    await insertPicture(catalog, id, sizes);
    return sizes[0];
  }

  await app.register((scope, _options, done) => {
    streamBodies(scope);
    scope.post(PATH, async (request, reply) => {
      const { identity, shop } = await identifyCaller(request, reply);
      requireAdmin(identity, 'upload a picture');
      checkFileSize(Number(request.headers['content-length']));
      const body = openBody(request, reply);
      return withUploadPlace(shop.id, () =>
        receiveFile(body, async (path, hash) => {
          const id = hash.slice(0, 32);
          const { width, height } = await savePicture(shop.id, id, path);
          return { url: `${PATH}/${shop.id}/${id}.webp`, width, height };
        }),
      );
    });
    done();
  });

  // An `img` sends no token, so the address is all that it takes, in a closed shop too.
  app.get<PictureRoute>(
    `${PATH}/:shop/:file`,
    { config: { isExempt: true } },
    async ({ params, query, headers }, reply) => {
      const width = readWidth(query.width);
      const [, id] = /^([\da-f]{32})\.webp$/.exec(params.file) ?? [];
      const catalog = { database: database.sql, shopId: params.shop };
      const size =
        id &&
        shops.find(params.shop) &&
        (await withReader('', () => readPicture(catalog, id, width)));
      if (!size) throw refuse('NOT_FOUND', 'There is no picture at this address.');

      const etag = `"${id}-${size.width}"`;
      reply.headers({
        etag,
        'cache-control': 'public, max-age=31536000, immutable',
        'x-content-type-options': 'nosniff',
      });
      if (headers['if-none-match']?.includes(etag)) return reply.code(304).send();
      return reply.type('image/webp').send(size.webp);
    },
  );
}

function readWidth(parameter: string | string[] | undefined): number {
  if (parameter === undefined) return ANY_WIDTH;
  if (/^[1-9]\d*$/.test(String(parameter))) return Math.min(Number(parameter), ANY_WIDTH);
  throw refuseField('width', 'should be a whole number of pixels, such as 320');
}
