import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SettingsError } from '@pannier/graphql-server';
import { buildSchema } from 'graphql';
import { pino } from 'pino';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadSite, type Site } from './load-site.js';

/** A team's own graph, which is not a shop's. */
const schema = buildSchema(`
  type Query { book(id: ID!): Book, books(filter: Filter): [Book!]!, cart: Cart }
  type Mutation { burn: Boolean }
  type Book { title: String!, authors: [Author!]! }
  type Author { name: String! }
  type Cart { id: ID! }
  input Filter { title: String }
`);

const theme = {
  folder: fileURLToPath(new URL('fixtures', import.meta.url)),
  filters: {},
  personalTypes: ['Cart'],
  sharedField: { name: 'shop', query: '{ shop { name } }' },
};

async function load(files: Record<string, string>, log = pino({ level: 'silent' })): Promise<Site> {
  const folder = await mkdtemp(join(tmpdir(), 'pannier-pages-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  return loadSite(folder, { theme, schema, log });
}

const page = (query: string, body = '', route = '/books'): string =>
  `{% route "${route}" %}\n{% query %}\n${query}\n{% endquery %}\n${body}`;

describe('loading templates', () => {
  it('leaves out the built-in pages when the schema lacks their fields, and says so', async () => {
    const lines: string[] = [];
    const log = pino({}, { write: (line) => void lines.push(line) });
    const { pages } = await load({ 'books.liquid': page('{ books { title } }') }, log);

    expect(pages.map(({ route }) => route)).toEqual(['/books']);
    expect(lines).toEqual([expect.stringContaining('built-in pages do not fit the schema')]);
  });

  it('sends the fragments of partials that a query uses, and no others', async () => {
    const { pages } = await load({
      'books.liquid': page('{ books { ...Spine } }', '{{ books.first.authors[0].name }}'),
      'spine.liquid': '{% query %} fragment Spine on Book { authors { name } } {% endquery %}',
    });
    expect(pages[0]?.query?.text.match(/fragment \w+/g)).toEqual(['fragment Spine']);
  });

  it('knows a personal page by its types, through aliases and fragments', async () => {
    const { pages } = await load({
      'a.liquid': page('{ ...Mine } fragment Mine on Query { books: cart { id } }', '', '/a'),
      'b.liquid': page('{ cart: books { title } }', '', '/b'),
    });
    expect(pages.map(({ query }) => query?.isPersonal)).toEqual([true, false]);
  });

  it.each([
    ['an unknown field', page('{ books { titel } }'), /bad.liquid:3 .* field "titel"/],
    ['broken GraphQL', page('{ books { title }'), /bad.liquid:\d .*Syntax Error/],
    ['an unknown fragment', page('{ books { ...Gone } }'), /Unknown fragment "Gone"/],
    ['a mutation', page('mutation { burn }'), /not a mutation/],
    ['two queries', page('query A { cart { id } } query B { cart { id } }'), /one query/],
    ['an input object', page('query ($f: Filter) { books(filter: $f) { title } }'), /"\$f"/],
    ['a misspelt root', page('{ books { title } }', '{{ boks }}'), /bad.liquid:5 .*"boks"/],
    ['an unselected field', page('{ book(id: 1) { title } }', '{{ book.authors }}'), /book.auth/],
    ['an unknown filter', page('{ books { title } }', '{{ books | shout }}'), /filter: shout/],
    ['an unclosed tag', page('{ books { title } }', '{% if books %}'), /not closed/],
    ['a missing partial', page('{ books { title } }', '{% render "gone" %}'), /"gone"/],
    ['an unclosed query', '{% route "/" %}{% query %}{ books { title } }', /endquery/],
    ['a query without a route', '{% query %}{ books { title } }{% endquery %}', /no route/],
    ['a route that is not a path', '{% route books %}', /quoted path/],
    ['two routes', '{% route "/a" %}{% route "/b" %}', /more than one route/],
    ['a content type in a partial', '{% content_type "text/csv" %}', /Only a page/],
    ['another charset', '{% route "/" %}{% content_type "text/csv; charset=gbk" %}', /UTF-8/],
    ['an unknown kind of origin', '{% allow scripts: "https://a.test" %}', /not "scripts"/],
    ['an origin in a variable', '\n{% allow script: request.url %}', /quoted origin.*line:2/],
    ['a filtered origin', '{% allow form: "https://a.test" | append: x %}', /only names and/],
    ['nothing to allow', '{% allow %}', /only names and/],
    ...['*', 'https:', 'https://*', 'a.test', 'https://a.test/x', "'unsafe-inline'"]
      .concat('https://a.test; img-src *', 'https://a.test\\n', 'https://{{ host }}')
      .map(
        (text) => [`the origin ${text}`, `{% allow script: "${text}" %}`, /quoted origin/] as const,
      ),
  ])('refuses %s and names the file', async (_fault, text, message) => {
    const loading = load({ 'bad.liquid': text });
    await expect(loading).rejects.toThrow(SettingsError);
    await expect(loading).rejects.toThrow('bad.liquid');
    await expect(loading).rejects.toThrow(message);
  });

  it('refuses a folder that is not there', async () => {
    const loading = loadSite(join(tmpdir(), 'no-such-pages'), {
      theme,
      schema,
      log: pino({ level: 'silent' }),
    });
    await expect(loading).rejects.toThrow(/PANNIER_PAGES_DIR .* no folder/);
  });
});
