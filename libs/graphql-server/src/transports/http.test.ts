import { createHash } from 'node:crypto';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startNotesService, type NotesService } from '../testing/notes-service.js';

let notes: NotesService;
beforeAll(async () => {
  notes = await startNotesService();
});
afterAll(() => notes.app.close());

const get = (parameters: Record<string, string>, headers?: Record<string, string>) =>
  fetch(`${notes.url}/graphql?${new URLSearchParams(parameters)}`, { headers });

async function summarise(pending: Promise<Response>) {
  const response = await pending;
  const { errors } = (await response.json()) as { errors?: { extensions: { code: string } }[] };
  return [response.status, errors?.[0]?.extensions.code];
}

describe('a bad request', () => {
  it.each([
    '{"query": ',
    '',
    'null',
    '[{"query": "{ role }"}]',
    '{"query": 1}',
    '{"query": "{ role }", "variables": "{}"}',
    '{"extensions": {"persistedQuery": 1}}',
  ])('with the body %j is a 400', async (body) => {
    expect(await summarise(notes.post(body))).toEqual([400, 'BAD_USER_INPUT']);
  });

  it.each(['text/plain', 'application/x-www-form-urlencoded', 'multipart/form-data; boundary=x'])(
    'of the type %s, which a form of another site can send, is a 415',
    async (type) => {
      const response = notes.post(
        { query: 'mutation { publish(text: "") }' },
        { 'content-type': type },
      );
      expect(await summarise(response)).toEqual([415, 'BAD_USER_INPUT']);
    },
  );

  it('that mutates by GET is a 405', async () => {
    const response = get({ query: 'mutation { publish(text: "") }' });
    expect(await summarise(response)).toEqual([405, 'BAD_USER_INPUT']);
  });

  it('that subscribes without accepting events is a 406', async () => {
    const response = notes.post({ query: 'subscription { published { id } }' });
    expect(await summarise(response)).toEqual([406, 'BAD_USER_INPUT']);
  });

  it('to an unknown or malformed path has a code too', async () => {
    expect(await summarise(fetch(`${notes.url}/nothing`))).toEqual([404, 'NOT_FOUND']);
    expect(await summarise(fetch(`${notes.url}/%ff`))).toEqual([400, 'BAD_USER_INPUT']);
  });

  it.each([
    ['{', 'GRAPHQL_PARSE_FAILED'],
    ['{ nothing }', 'GRAPHQL_VALIDATION_FAILED'],
    ['{ ...constructor }', 'GRAPHQL_VALIDATION_FAILED'],
    ['{ ...A } fragment A on Query { ...A }', 'GRAPHQL_VALIDATION_FAILED'],
    ['type Query { a: Int }', 'GRAPHQL_VALIDATION_FAILED'],
    ['{a'.repeat(14_000), 'QUERY_TOO_DEEP'],
    [`{ ${'role '.repeat(5000)}}`, 'QUERY_TOO_COMPLEX'],
  ])(
    'with a faulty document (%#) has the status that its content type prescribes',
    async (query, code) => {
      expect(await summarise(notes.post({ query }))).toEqual([200, code]);
      const accept = 'application/graphql-response+json';
      expect(await summarise(notes.post({ query }, { accept }))).toEqual([400, code]);
    },
  );
});

describe('persisted queries', () => {
  const query = '{ echo(text: "persisted") }';
  const sha256Hash = createHash('sha256').update(query).digest('hex');
  const extensions = { persistedQuery: { version: 1, sha256Hash } };

  it('miss, are sent in full, and then run by their hash alone', async () => {
    const byHash = () => get({ extensions: JSON.stringify(extensions) });
    const miss = await byHash();
    expect(miss.headers.get('cache-control')).toContain('no-store');
    expect(await miss.json()).toEqual({
      errors: [
        { message: 'PersistedQueryNotFound', extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } },
      ],
    });
    await notes.post({ query, extensions });
    expect(await (await byHash()).json()).toEqual({ data: { echo: 'persisted' } });
  });

  it("refuse a hash that is not the query's", async () => {
    const response = notes.post({ query: '{ role }', extensions });
    expect(await summarise(response)).toEqual([400, 'BAD_USER_INPUT']);
  });
});

it.each([
  ['application/graphql-response+json;q=0.5, application/json', 'application/json'],
  ['application/graphql-response+json, text/event-stream, multipart/mixed', 'graphql-response'],
  ['multipart/mixed;deferSpec=20220824', 'application/json'],
  ['text/event-stream', 'text/event-stream'],
])('answers a query that accepts %s with %s', async (accept, type) => {
  const response = await notes.post({ query: '{ role }' }, { accept });
  expect(response.headers.get('content-type')).toContain(type);
  expect(await response.text()).toContain('{"data":{"role":"guest"}}');
});

it('serves a request that offers an upgrade to HTTP/2', async () => {
  const body = '{"query":"{ role }"}';
  const socket = connect(Number(new URL(notes.url).port), '127.0.0.1');
  socket.write(
    'POST /graphql HTTP/1.1\r\nhost: notes\r\nconnection: upgrade, close\r\nupgrade: h2c\r\n' +
      `content-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
  );
  expect(await text(socket)).toContain('{"data":{"role":"guest"}}');
});

it('can turn off introspection and GraphiQL', async () => {
  const closed = await startNotesService({ PANNIER_INTROSPECTION: '0', PANNIER_GRAPHIQL: '0' });
  const visit = async ({ url }: NotesService) =>
    (await fetch(`${url}/graphql`, { headers: { accept: 'text/html,*/*' } })).text();

  expect(await visit(notes)).toContain('graphiql/main.js');
  expect(await visit(closed)).not.toContain('graphiql');
  expect(await closed.query('{ __typename }')).toEqual({ data: { __typename: 'Query' } });
  const { errors } = await closed.query('{ __type(name: "Note") { name } }');
  expect(errors?.[0]?.extensions?.code).toBe('GRAPHQL_VALIDATION_FAILED');
  await closed.app.close();
});
