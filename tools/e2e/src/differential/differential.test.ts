import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { errorsOf } from '../faults/fixtures/errors-of.js';
import { operatorToken } from '../harness/index.js';
import { Random } from '../harness/random.js';
import { createComparer, runAsOneServer } from './compare.js';
import { startGraph } from './graph.js';
import { randomRequest } from './random-request.js';

let graph;
let compare;

beforeAll(async () => {
  graph = await startGraph();
  compare = createComparer(graph);
});
afterAll(() => graph.close());

/** Checks the gateway against graphql-js, and gives the result on which they agree. */
const agreed = (query, variables = {}) => compare({ query, variables });

it('answers random documents as graphql-js does', { timeout: 240_000 }, async () => {
  let failingCount = 0;
  for (let seed = 0; seed < 250; seed++) {
    const request = randomRequest(graph.schema, new Random(String(seed)));
    const { errors } = await compare(request).catch((cause) => {
      throw new Error(`Seed ${seed} differs: ${JSON.stringify(request)}`, { cause });
    });
    if (errors) failingCount++;
  }
  expect(failingCount).toBeGreaterThan(25);
  expect(failingCount).toBeLessThan(125);
});

it('answers queries that come together, and so go in batches, as graphql-js does', async () => {
  const requests = Array.from({ length: 120 }, (_, seed) =>
    randomRequest(graph.schema, new Random(`together ${seed}`)),
  ).filter(({ query }) => !query.includes('mutation'));
  const expected = requests.map((request) => runAsOneServer(graph.schema, request).result.data);
  graph.world.reset();
  for (let run = 0; run < 2; run++) {
    for (let start = 0; start < requests.length; start += 20) {
      const some = requests.slice(start, start + 20);
      const results = await Promise.all(
        some.map(({ query, variables }) => graph.query(query, variables)),
      );
      expect(results.map(({ data }) => data)).toEqual(expected.slice(start, start + 20));
    }
  }
  const headers = { authorization: `Bearer ${await operatorToken()}` };
  const metrics = await (await fetch(`${graph.url}/metrics`, { headers })).text();
  const [keys, calls] = ['sum', 'count'].map((name) =>
    Number(new RegExp(`batch_size_${name}{loader="makers reads"} (\\d+)`).exec(metrics)[1]),
  );
  expect(keys).toBeGreaterThan(calls);
}, 120_000);

describe('what a client names never meets what a plan needs', () => {
  it.each([
    ['weight: gears postage', { weight: 14, postage: 24 }],
    ['id: serial owner', { id: 'S2', owner: 'Owner 2' }],
    ['mass(unit: "kg") grams', { mass: 1, grams: 1000 }],
    ['grams kilos pounds owner', { grams: 1000, kilos: 1, pounds: 2, owner: 'Owner 2' }],
    ['maker { photo(px: 80) } stamp', { maker: { photo: '2@80' }, stamp: '2@16' }],
    ['maker { founded } origin', { maker: null, origin: 'Country 2' }],
    ['__typename: serial owner', { __typename: 'S2', owner: 'Owner 2' }],
    ['manifest', { manifest: '[[{"name":"Bell 2"},null],[],null,[{"name":null}]]' }],
  ])('%s', async (fields, bike) => {
    expect((await agreed(`{ bike(id: 2) { ${fields} } }`)).data).toEqual({ bike });
  });

  it('under different type conditions', async () => {
    const { data } = await agreed(`{ rides {
      ... on Bike { maker { photo(px: 800) } }
      ... on Sled { maker { photo(px: 80) } }
    } }`);
    expect(data.rides.map(({ maker }) => maker.photo)).toEqual(['0@800', '0@80', '1@800']);
  });

  it('nor does a variable', async () => {
    const query =
      'query ($representations: Int) { bike { maker { photo(px: $representations) } } }';
    expect((await agreed(query, { representations: 5 })).data.bike.maker.photo).toBe('0@5');
  });
});

describe('@requires', () => {
  it('fails a field whose input failed, and no other', async () => {
    const result = await agreed('{ bike(id: 1) { owner postage total grams } }');
    expect(result.data.bike).toEqual({ owner: 'Owner 1', postage: null, total: null, grams: 1000 });
    expect(errorsOf(result)).toEqual(['BROKEN at bike.postage', 'BROKEN at bike.total']);
  });

  it('follows a chain that leads back to the first subgraph', async () => {
    const { data } = await agreed('{ parcels { total } }');
    expect(data.parcels).toEqual([{ total: null }, { total: 1 }, { total: -1 }]);
  });

  it('sends a zero, and a field under a type condition', async () => {
    const { data } = await agreed('{ finds { ... on Sled { postage load } } }');
    expect([data.finds[0], data.finds[5]]).toEqual([
      { postage: 5, load: 'undefined Bell 0' },
      { postage: 0, load: '12 undefined' },
    ]);
  });
});

describe('an @interfaceObject', () => {
  it.each([
    ['{ all: rides { ... on Bike { stars __typename } } }', { stars: 0, __typename: 'Bike' }],
    ['{ all: rides { ... on Bike { grip } } }', { grip: 0 }],
    ['{ all: popular { ... on Made { maker { name } } } }', { maker: { name: 'Maker 0' } }],
    ['{ all: popular { ... on Find { __typename } } }', { __typename: 'Sled' }],
  ])('%s', async (query, first) => {
    expect((await agreed(query)).data.all[0]).toEqual(first);
  });
});

it('reports no loss below a null that another error caused', async () => {
  const { data } = await agreed(
    '{ makers { bikes { size { ... @defer { depth } height } duty } } }',
  );
  expect(data.makers).toEqual([{ bikes: null }, { bikes: null }]);
  await agreed(`{ rides { id } ... @defer {
    parcels { size { ... @defer { depth } height } } rides { ... on Bike { duty } }
  } }`);
});

describe('mutations', () => {
  it('run in the order of the document, through fragments', async () => {
    await agreed(`mutation { ...First b: raise(by: 2) { id } ...Last }
      fragment First on Mutation { a: raise(by: 1) { id } }
      fragment Last on Mutation { c: raise(by: 3) { id } }`);
    expect(graph.world.effects).toEqual([1, 2, 3].map((by) => `raise {"by":${by}}`));
  });

  it('each show the state that they left, also in other subgraphs', async () => {
    const { data } = await agreed('mutation { a: raise { level } b: raise { level } }');
    expect(data).toEqual({ a: { level: 1 }, b: { level: 2 } });
  });

  it('stop at a required one that fails', async () => {
    const { data } = await agreed('mutation { raiseOrFail(by: 3) { id } lower { gauge { id } } }');
    expect(data).toBeNull();
    expect(graph.world.effects).toHaveLength(1);
  });
});

describe('arguments', () => {
  it('lack a field whose variable is omitted, or have its default', async () => {
    const query = `query ($text: String, $stars: Int, $count: Int) {
      echo(note: { text: $text, stars: $stars, replies: [{ text: $text }] }, counts: [$count])
    }`;
    expect(JSON.parse((await agreed(query)).data.echo)).toEqual({
      count: 3,
      counts: [null],
      note: { stars: 3, replies: [{ count: 1, text: 'none' }] },
    });
  });
});

it('sends a deferred fragment below the alias __proto__', async () => {
  const query = '{ bike { ... @defer { __proto__: maker { ... @defer { name } } } } }';
  expect(JSON.stringify((await agreed(query)).data)).toBe(
    '{"bike":{"__proto__":{"name":"Maker 0"}}}',
  );
});

it('refuses a document that grows too large when it is written out for each type', async () => {
  const nest = (depth) =>
    depth === 0 ? 'id' : `rival { ${nest(depth - 1)} } ... on Sled { rival { wheels } }`;
  expect((await agreed(`{ rides { ${nest(3)} } }`)).errors).toBeUndefined();
  expect(errorsOf(await graph.query(`{ rides { ${nest(13)} } }`))).toEqual([
    'QUERY_TOO_COMPLEX at undefined',
  ]);
});
