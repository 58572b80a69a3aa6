import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { signToken } from '../index.js';
import { startNotesService, TEST_SECRET, type NotesService } from '../testing/notes-service.js';

let notes: NotesService;
beforeAll(async () => {
  notes = await startNotesService();
});
afterAll(() => notes.app.close());

/** The first run of a document is interpreted and later ones are compiled. They must agree. */
async function query(text: string, variables?: object) {
  const first = await notes.query(text, variables);
  expect(await notes.query(text, variables)).toEqual(first);
  return first;
}

const entities = `query ($all: [_Any!]!) {
  _entities(representations: $all) { __typename ... on Note { id selected } }
}`;

describe('a subgraph', () => {
  it('serves its SDL', async () => {
    const { data } = await query('{ _service { sdl } }');
    expect(JSON.stringify(data)).toContain('@key');
  });

  it('resolves entities whose values are frozen, and coerces their keys', async () => {
    const all = [1, 'gone'].map((id) => ({ __typename: 'Note', id }));
    expect(await query(entities, { all })).toEqual({
      data: {
        _entities: [
          { __typename: 'Note', id: '1', selected: ['__typename', 'id', 'selected'] },
          null,
        ],
      },
    });
  });

  it.each([
    [{ __typename: 'Query' }],
    [{ __typename: 'Note' }],
    [{ __typename: 'Note', id: {} }],
    [7],
  ])('fails the representation %j alone', async (bad) => {
    const { data, errors } = await query(entities, { all: [bad, { __typename: 'Note', id: 'a' }] });
    expect(data).toMatchObject({ _entities: [null, { id: 'a' }] });
    expect(errors).toMatchObject([
      { path: ['_entities', 0], extensions: { code: 'BAD_USER_INPUT' } },
    ]);
  });

  it('tells a resolver its selected fields, through aliases and fragments', async () => {
    const { data } = await query(
      '{ note(id: 1) { selected ...F } note(id: 1) { ... { key: id } } } fragment F on Note { text }',
    );
    expect(data).toMatchObject({ note: { selected: ['selected', 'text', 'id'] } });
  });

  it('masks an error without a code, and gives the request id in its place', async () => {
    for (const requestId of ['interpreted', 'compiled']) {
      const response = await notes.post(
        { query: '{ broken role }' },
        { 'x-request-id': requestId },
      );
      const text = await response.text();
      expect(text).not.toContain('secret');
      expect(JSON.parse(text)).toMatchObject({
        data: { broken: null, role: 'guest' },
        errors: [{ path: ['broken'], extensions: { code: 'INTERNAL_SERVER_ERROR', requestId } }],
      });
    }
  });

  it.each(['"2030-01-31T10:30:00+01:00"', '1896082200000'])(
    'reads the DateTime %s',
    async (than) => {
      const expected = { data: { later: '2030-01-31T09:30:01.000Z' } };
      expect(await query(`{ later(than: ${than}) }`)).toEqual(expected);
      const variables = { than: JSON.parse(than) };
      expect(await query('query ($than: DateTime!) { later(than: $than) }', variables)).toEqual(
        expected,
      );
    },
  );

  it.each([
    ['{ echo(text: "a\\u0000") }', {}],
    ['query ($t: String!) { echo(text: $t) }', { t: 'a\0' }],
    ['query ($t: String!) { echo(text: $t) }', { t: '\ud800' }],
    ['query ($t: String!) { echo(text: $t) }', { t: 5 }],
    ['query ($t: String = "a") { echo(text: $t) }', { t: null }],
    ['query ($if: Boolean = true) { role @include(if: $if) }', { if: null }],
    ['{ later(than: "2030-02-30T00:00:00Z") }', {}],
    ['{ later(than: 9000000000000000) }', {}],
    ['query A { role } query B { role }', {}],
  ])('refuses %s with %j as bad input', async (text, variables) => {
    const { data, errors } = await query(text, variables);
    expect(data).toBeUndefined();
    expect(errors).toMatchObject([{ extensions: { code: 'BAD_USER_INPUT' } }]);
  });

  it('refuses a bad token rather than serve a guest', async () => {
    const token = await signToken({ secret: `${TEST_SECRET}!`, subject: 'ann' });
    const response = await notes.post({ query: '{ role }' }, { authorization: `Bearer ${token}` });
    expect(response.status).toBe(401);
    expect(await response.json()).toMatchObject({
      errors: [{ extensions: { code: 'UNAUTHENTICATED' } }],
    });
  });
});
