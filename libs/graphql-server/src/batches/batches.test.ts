import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { eventually, listenOnLoopback } from '@pannier/testing';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { assumeShop, BatchingClient, Caller, createJsonClient, signToken } from '../index.js';
import { startNotesService, TEST_SECRET } from '../testing/notes-service.js';
import { BATCH_HEADER, BATCH_TYPE } from './format.js';

const notes = await startNotesService();
afterAll(() => notes.app.close());

/** A client that has made one call, and so has seen any offer. */
async function connect(url, timeoutMs?) {
  const plain = createJsonClient(notes.app, { name: 'notes', url, timeoutMs });
  const options = { name: 'notes', path: '/graphql', log: notes.app.log, instrumentation: {} };
  const client = new BatchingClient(plain, options);
  const ask = (query, { headers, caller = newCaller() } = {}) =>
    client.request({
      method: 'POST',
      path: '/graphql',
      headers,
      body: JSON.stringify({ query }),
      isRead: !query.startsWith('mutation'),
      caller,
    });
  await ask('{ role }');
  return ask;
}

const newCaller = () => new Caller({ shop: assumeShop(), requestId: 'abc' });
const outcomesOf = async (calls) =>
  (await Promise.allSettled(calls)).map(
    ({ value, reason }) => value?.body ?? value?.status ?? reason.reason,
  );

describe('a subgraph', () => {
  it('gives each operation its own token, shop, request id and errors', async () => {
    const ask = await connect(notes.url);
    const bearer = async (role) => ({
      authorization: `Bearer ${await signToken({ secret: TEST_SECRET, subject: 'ada', role })}`,
    });
    const [admin, customer] = await Promise.all(['admin', 'customer'].map(bearer));
    const responses = await Promise.all([
      ask('{ role }', { headers: admin }),
      ask('{ role }', { headers: customer }),
      ask('{ role }'),
      ask('{ role }', { headers: { authorization: 'Bearer forged' } }),
      ask('{ role }', { headers: { ...admin, 'x-pannier-shop': 'tea' } }),
      ask('{ broken }'),
      ask('{ nothing }'),
      ask('subscription { published { id } }'),
    ]);
    const failed = (code, more?) => ({ errors: [{ extensions: { code, ...more } }] });
    expect(responses).toMatchObject([
      ...['admin', 'customer', 'guest'].map((role) => ({ status: 200, body: { data: { role } } })),
      { status: 401, body: failed('UNAUTHENTICATED') },
      { status: 403, body: failed('FORBIDDEN') },
      { status: 200, body: failed('INTERNAL_SERVER_ERROR', { requestId: 'abc' }) },
      { status: 200, body: failed('GRAPHQL_VALIDATION_FAILED') },
      { status: 200, body: failed('BAD_USER_INPUT') },
    ]);
    // A reply of its own would have had headers.
    expect(responses.map(({ headers }) => headers)).toEqual(responses.map(() => ({})));
  });

  it('lets a slow operation hold up no other, and time out alone', async () => {
    const ask = await connect(notes.url, 1500);
    const [held, quick] = [ask('{ held }'), ask('{ echo(text: "a\\nb") }')];
    expect((await quick).body).toEqual({ data: { echo: 'a\nb' } });
    notes.events.emit('release', 'late');
    expect((await held).body).toEqual({ data: { held: 'late' } });

    expect(await outcomesOf([ask('{ held }'), ask('{ role }')])).toEqual([
      'timeout',
      { data: { role: 'guest' } },
    ]);
  });

  it.each(['{', '{}', '[]', '[1]', '[{"body":{}}]', '[{"headers":{"authorization":1}}]'])(
    'refuses the batch %s',
    async (body) => {
      expect((await notes.post(body, { 'content-type': BATCH_TYPE })).status).toBe(400);
    },
  );

  it('takes 100 operations and no more', async () => {
    const post = (length) =>
      notes.post(Array(length).fill({ headers: {}, body: { query: '{ role }' } }), {
        'content-type': BATCH_TYPE,
      });
    expect((await (await post(100)).text()).trim().split('\n')).toHaveLength(100);
    expect((await post(101)).status).toBe(400);
  });
});

describe('a client', () => {
  /** Of a server that answers a lone request with `"alone"`, and a batch as it is told. */
  async function connectTo(answerBatch, offer = { [BATCH_HEADER]: '1' }) {
    const sizes = [];
    const server = createServer((request, response) => {
      void text(request).then((body) => {
        const isBatch = request.headers['content-type'] === BATCH_TYPE;
        sizes.push(isBatch ? JSON.parse(body).length : 1);
        return isBatch ? answerBatch(response) : response.writeHead(200, offer).end('"alone"');
      });
    });
    onTestFinished(() => server.close().closeAllConnections());
    const ask = await connect(`http://127.0.0.1:${await listenOnLoopback(server)}`);
    sizes.length = 0;
    return { ask, sizes, two: (query = '{ a }') => outcomesOf([ask(query), ask(query)]) };
  }
  const both = '[1,200,"b"]\n[0,200,"ä"]\n';

  it('sends no batch unless it is offered', async () => {
    const { two, sizes } = await connectTo(undefined, {});
    expect([await two(), sizes]).toEqual([
      ['alone', 'alone'],
      [1, 1],
    ]);
  });

  it('keeps reads and writes apart, and sends a large request alone', async () => {
    const { ask, two, sizes } = await connectTo((response) => response.end(both));
    await Promise.all([two(), two('mutation { a }'), ask(`{ a } #${'x'.repeat(40_000)}`)]);
    expect(sizes.sort()).toEqual([1, 2, 2]);
  });

  it.each([
    [
      'compressed',
      (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(both)),
    ],
    ['with spaces', (response) => response.end('[1, 200, "b"]\r\n\n[0, 200, "ä"]\r\n')],
    ['with no last line end', (response) => response.end(both.trim())],
    [
      'byte by byte',
      async (response) => {
        for (const byte of Buffer.from(both)) await sleep(1, response.write(Buffer.of(byte)));
        response.end();
      },
    ],
  ])('reads answers that come %s', async (_how, answer) => {
    expect(await (await connectTo(answer)).two()).toEqual(['ä', 'b']);
  });

  it.each([401, 404, 413, 415])('goes on one by one after a refusal with %i', async (status) => {
    const { two, sizes } = await connectTo((response) => response.writeHead(status).end('No.'));
    for (let run = 0; run < 2; run++)
      expect(await two('mutation { a }')).toEqual(['alone', 'alone']);
    expect(sizes).toEqual([2, 1, 1, 1, 1]);
  });

  it.each([
    [(response) => response.writeHead(502).end(), [502, 502]],
    [(response) => response.destroy(), ['unreachable', 'unreachable']],
    [(response) => response.end('[0,200,{]\n'), ['malformed', 'malformed']],
    [
      (response) => response.write('[0,200,"a"]\n', () => response.socket.end()),
      ['a', 'unreachable'],
    ],
  ])('never sends a write again that may have run (%#)', async (answer, outcomes) => {
    const { two, sizes } = await connectTo(answer);
    expect([await two('mutation { a }'), sizes]).toEqual([outcomes, [2]]);
  });

  it('sends again the reads that a broken reply left out', async () => {
    const { two } = await connectTo((response) =>
      response.write('[0,200,"a"]\n[1,200,"b', () => response.socket.end()),
    );
    expect(await two()).toEqual(['a', 'alone']);
  });

  it('hangs up when only a reader who has left is unanswered', async () => {
    const open = [];
    const { ask } = await connectTo((response) => open.push(response));
    const caller = newCaller();
    const outcomes = outcomesOf([ask('{ a }', { caller }), ask('{ a }')]);
    await eventually(() => expect(open).toHaveLength(1));
    caller.cancel();
    open[0].write('[1,200,"b"]\n');
    expect(await outcomes).toEqual(['cancelled', 'b']);
    await eventually(() => expect(open[0].destroyed).toBe(true), { timeoutMs: 5000 });
  });

  it('lets each reader leave, and hangs up after the last', async () => {
    const open = [];
    const { ask } = await connectTo((response) => open.push(response));
    const callers = [newCaller(), newCaller(), newCaller()];
    const outcomes = outcomesOf(callers.map((caller) => ask('{ a }', { caller })));
    await eventually(() => expect(open).toHaveLength(1));
    callers[0].cancel();
    open[0].write('[1,200,"b"]\n');
    await sleep(100);
    expect(open[0].destroyed).toBe(false);
    callers[2].cancel();
    expect(await outcomes).toEqual(['cancelled', 'b', 'cancelled']);
    await eventually(() => expect(open[0].destroyed).toBe(true));
  });
});
