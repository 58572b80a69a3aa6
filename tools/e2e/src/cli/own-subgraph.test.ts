import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { eventually, freePort, listenOnLoopback } from '@pannier/testing';
import { parse } from 'graphql';
import { createHandler } from 'graphql-http/lib/use/http';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import {
  createScratchFolder,
  DEMO_PRODUCT_IDS,
  runPannier,
  type ScratchFolder,
  type Shop,
  spawnService,
  startShop,
} from '../harness/index.js';

const REVIEWS = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
  type Product @key(fields: "id") {
    id: ID!
    stars: Int
  }
`;
const STARS = `{ product(id: "${DEMO_PRODUCT_IDS[0]}") { price stars } }`;

const schema = buildSubgraphSchema({
  typeDefs: parse(REVIEWS),
  resolvers: { Product: { stars: () => 5 } },
});
const reviews = createServer(createHandler({ schema }));

let shop: Shop;
let folder: ScratchFolder;
let subgraph: string;

beforeAll(async () => {
  [shop, folder] = await Promise.all([startShop(), createScratchFolder()]);
  subgraph = `reviews=http://127.0.0.1:${await listenOnLoopback(reviews)}/graphql`;
});

afterAll(async () => {
  reviews.close();
  await shop.close();
  await folder.remove();
});

function compose(...args: string[]): ReturnType<typeof runPannier> {
  return runPannier(['compose', ...args], { cwd: folder.path });
}

it('adds a running subgraph to a running gateway, which outlives a bad file', async () => {
  const file = join(folder.path, 'supergraph.graphql');
  await compose('--output', file);
  const env = { ...shop.env, PANNIER_LOG_LEVEL: 'warn' };
  const gateway = await spawnService('gateway', env, ['--supergraph', file]);
  onTestFinished(() => gateway.stop());
  expect((await gateway.query(STARS)).errors?.[0]?.message).toContain('"stars"');

  await compose(subgraph, '--output', file);
  gateway.process.child.kill('SIGHUP');
  const answer = { product: { price: 26.99, stars: 5 } };
  expect(await eventually(() => gateway.data(STARS))).toEqual(answer);

  await writeFile(file, 'type {');
  gateway.process.child.kill('SIGHUP');
  await eventually(() => expect(gateway.process.output.stdout).toMatch(/supergraph/i));
  expect(await gateway.data(STARS)).toEqual(answer);
});

it('takes the schema from a file, and another address for a subgraph of its own', async () => {
  await writeFile(join(folder.path, 'reviews.graphql'), REVIEWS);
  const origin = `http://127.0.0.1:${await freePort()}`;
  const { stdout } = await compose(
    `reviews=${origin}/reviews`,
    `cart=${origin}/cart`,
    '--schema=reviews=reviews.graphql',
  );
  expect(stdout).toContain(`name: "reviews", url: "${origin}/reviews"`);
  expect(stdout).toContain(`name: "cart", url: "${origin}/cart"`);
});

it('says why schemas do not compose, and keeps the last good file', async () => {
  await writeFile(join(folder.path, 'clash.graphql'), REVIEWS.replace('stars', 'title'));
  await writeFile(join(folder.path, 'kept'), 'good');
  const { code, stderr } = await compose(subgraph, '--schema=reviews=clash.graphql', '-o', 'kept');

  expect(code).toBe(1);
  expect(stderr).toMatch(/^The subgraphs do not compose:\n- .*"Product\.title"/);
  expect(await readFile(join(folder.path, 'kept'), 'utf8')).toBe('good');
});

it('names a subgraph that does not answer', async () => {
  const { stderr } = await compose(`reviews=http://127.0.0.1:${await freePort()}/graphql`);
  expect(stderr).toMatch(/^The subgraph "reviews" at .* did not give its schema: .*\n$/);
});
