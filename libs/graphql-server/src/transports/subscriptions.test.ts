import { once } from 'node:events';
import { eventually } from '@pannier/testing';
import { createClient as createEventClient } from 'graphql-sse';
import { createClient as createSocketClient } from 'graphql-ws';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { signToken } from '../index.js';
import { startNotesService, TEST_SECRET, type NotesService } from '../testing/notes-service.js';

let notes: NotesService;
beforeEach(async () => {
  notes = await startNotesService();
});
afterEach(() => notes.app.close());

const query = 'subscription { published { text contextNumber } }';
const socketUrl = () => `${notes.url.replace('http', 'ws')}/graphql`;
const bearer = async (expiresInSeconds = 60) =>
  `Bearer ${await signToken({ secret: TEST_SECRET, subject: 'ann', expiresInSeconds })}`;
const untilSubscribers = (count: number) =>
  eventually(() => expect(notes.events.listenerCount('note')).toBe(count));

const clients = {
  WebSocket: (headers: Record<string, string> = {}) =>
    createSocketClient({
      url: socketUrl(),
      webSocketImpl: WebSocket,
      connectionParams: headers,
      retryAttempts: 0,
    }),
  SSE: (headers: Record<string, string> = {}) =>
    createEventClient({ url: `${notes.url}/graphql`, headers, retryAttempts: 0 }),
};

/** The protocols differ in how they carry the errors that end an operation. */
async function lastErrors(results: AsyncIterator<{ errors?: unknown }>): Promise<unknown> {
  return results.next().then(
    ({ value }) => value.errors,
    (errors: unknown) => errors,
  );
}

describe.each(Object.entries(clients))('a subscription over %s', (_name, connect) => {
  it('gets each event with a context of its own, and frees its source when it ends', async () => {
    const results = connect().iterate<{ published: { text: string; contextNumber: number } }>({
      query,
    });
    await untilSubscribers(1);
    for (const text of ['a', 'b', 'c']) notes.events.emit('note', text);

    const events = [];
    for await (const { data } of results) if (events.push(data?.published) === 3) break;
    expect(events.map((event) => event?.text)).toEqual(['a', 'b', 'c']);
    expect(new Set(events.map((event) => event?.contextNumber)).size).toBe(3);
    await untilSubscribers(0);
    expect(await notes.app.service.metrics.metrics()).toContain('pannier_subscriptions_open 0');
  });

  it('is told when it is refused', async () => {
    const results = connect().iterate({
      query: 'subscription { published(refused: true) { id } }',
    });
    expect(await lastErrors(results)).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
  });

  it('is told when its source fails', async () => {
    const results = connect().iterate({ query });
    await untilSubscribers(1);
    notes.events.emit('error', new Error('A secret cause.'));
    expect(await lastErrors(results)).toMatchObject([
      { extensions: { code: 'INTERNAL_SERVER_ERROR' } },
    ]);
  });

  it('ends when its token expires', async () => {
    const results = connect({ authorization: await bearer(2) }).iterate({ query });
    expect(await lastErrors(results)).toMatchObject([{ extensions: { code: 'UNAUTHENTICATED' } }]);
    await untilSubscribers(0);
  });

  it('is interrupted, not completed, when the service closes', async () => {
    const next = connect().iterate({ query }).next();
    const interruption = expect(next).rejects.toBeDefined();
    await untilSubscribers(1);
    await notes.app.close();
    await interruption;
    await untilSubscribers(0);
  });
});

describe('a WebSocket', () => {
  it('takes a token with each operation', async () => {
    const client = clients.WebSocket();
    const ask = (authorization?: string) =>
      client.iterate({ query: '{ role }', extensions: { authorization } }).next();
    const [customer, guest] = await Promise.all([ask(await bearer()), ask()]);
    expect([customer.value.data, guest.value.data]).toEqual([
      { role: 'customer' },
      { role: 'guest' },
    ]);
    await expect(ask('Bearer bad')).rejects.toMatchObject([
      { extensions: { code: 'UNAUTHENTICATED' } },
    ]);
  });

  it('answers its queries before it closes', async () => {
    const next = clients.WebSocket().iterate({ query: '{ held }' }).next();
    await eventually(() => expect(notes.events.listenerCount('release')).toBe(1));
    const closing = notes.app.close();
    await once(notes.app.service.shutdown.signal, 'abort');
    notes.events.emit('release', 'done');
    expect((await next).value).toEqual({ data: { held: 'done' } });
    await closing;
  });

  const init = '{"type":"connection_init"}';
  const subscribe = JSON.stringify({ type: 'subscribe', id: '1', payload: { query } });
  it.each([
    [['{'], 4400],
    [['null'], 4400],
    [[init, '{"type":"subscribe"}'], 4400],
    [[subscribe], 4401],
    [[init, subscribe, subscribe], 4409],
    [[init, init], 4429],
  ])('is closed after the messages %j with %i', async (messages, code) => {
    const socket = new WebSocket(socketUrl(), 'graphql-transport-ws');
    await once(socket, 'open');
    for (const message of messages) socket.send(message);
    expect((await once(socket, 'close'))[0]).toBe(code);
    await untilSubscribers(0);
  });

  it('is refused to a page of another origin', async () => {
    const open = (origin: string) =>
      once(new WebSocket(socketUrl(), 'graphql-transport-ws', { origin }), 'open');
    await expect(open('https://elsewhere.example')).rejects.toThrow('403');
    await open(notes.url);
  });
});
