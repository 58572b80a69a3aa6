import { setTimeout as sleep } from 'node:timers/promises';
import {
  createTestDatabase,
  eventually,
  hasRedis,
  startRedis,
  startTcpProxy,
} from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startProductService } from './product-service.js';

async function readPrice(service, { id }) {
  const { product } = await service.data(`{ product(id: "${id}") { price } }`);
  return product?.price ?? null;
}

const setPrice = (service, { id, skus }, price) =>
  service.save({ id, skus: [{ id: skus[0].id, price }] });

async function countHits(service) {
  const metrics = await (await fetch(`${service.url}/metrics`)).text();
  return Number(/loader="products",cache="value",result="hit"} (\d+)/.exec(metrics)[1]);
}

/** Reads the product until it comes from the cache, and gives that price. */
function readCachedPrice(service, product) {
  return eventually(async () => {
    const hitsBefore = await countHits(service);
    const price = await readPrice(service, product);
    expect(await countHits(service)).toBeGreaterThan(hitsBefore);
    return price;
  });
}

for (const store of ['memory', 'Redis']) {
  describe.runIf(store === 'memory' || hasRedis)(`two replicas that cache in ${store}`, () => {
    let database, redis, link, writer, reader;

    beforeAll(async () => {
      database = await createTestDatabase();
      redis = store === 'Redis' ? await startRedis() : undefined;
      link = await startTcpProxy(Number(new URL(database.url).port));
      const env = redis ? { REDIS_URL: redis.url } : {};
      writer = await startProductService(env, database);
      reader = await startProductService(
        { ...env, DATABASE_URL: link.reroute(database.url) },
        database,
      );
    });

    afterAll(async () => {
      await Promise.all([writer.close(), reader.close()]);
      await Promise.all([link.close(), redis?.stop(), database.drop()]);
    });

    it('never show the old price where it was changed, while others read it', async () => {
      const product = await writer.save();
      await readCachedPrice(writer, product);
      let isReading = true;
      const crowd = Array.from({ length: 4 }, async () => {
        while (isReading) await readPrice(writer, product);
      });
      onTestFinished(() => void (isReading = false));

      for (let price = 2; price <= 40; price++) {
        await setPrice(writer, product, price);
        expect(await readPrice(writer, product)).toBe(price);
      }
      isReading = false;
      await Promise.all(crowd);
    });

    it('drop the old price on the other replica within a second', async () => {
      const product = await writer.save();
      expect(await readCachedPrice(reader, product)).toBe(1);
      await setPrice(writer, product, 2);
      await sleep(1000);
      expect(await readPrice(reader, product)).toBe(2);
    });

    it('miss no change that was made while the database was out of reach', async () => {
      const product = await writer.save();
      await readCachedPrice(reader, product);
      link.cut();
      await setPrice(writer, product, 2);
      link.restore();
      await sleep(1000);
      expect(await readPrice(reader, product)).toBe(2);
      expect(await readCachedPrice(reader, product)).toBe(2);
    });

    it('stop trusting the cache when the notification connection falls silent', async () => {
      const product = await writer.save();
      await readCachedPrice(reader, product);
      link.freeze();
      await setPrice(writer, product, 2);
      await sleep(1000);

      // The pool's connections froze too, so the read waits until they are broken.
      const answer = reader.query(`{ product(id: "${product.id}") { price } }`);
      await sleep(100);
      link.cut();
      link.restore();
      expect((await answer).data?.product?.price).not.toBe(1);
      expect(await readCachedPrice(reader, product)).toBe(2);
    });
  });
}

it.runIf(hasRedis)('serves right prices while Redis is away, and after its return', async () => {
  const redis = await startRedis();
  const link = await startTcpProxy(redis.port);
  const service = await startProductService({ REDIS_URL: link.reroute(redis.url) });
  onTestFinished(async () => {
    await service.close();
    await Promise.all([link.close(), redis.stop()]);
  });
  const product = await service.save();

  for (const [price, fault] of [
    [2, 'cut'],
    [3, 'freeze'],
  ]) {
    expect(await readCachedPrice(service, product)).toBe(price - 1);
    link[fault]();
    await setPrice(service, product, price);
    expect(await readPrice(service, product)).toBe(price);
    link.restore();
  }
  expect(await readCachedPrice(service, product)).toBe(3);
});
