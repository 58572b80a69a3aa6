import { describe, expect, it } from 'vitest';
import { toHtml, toText } from './description.js';
import { BLANK_SKU, toDraft } from './draft.js';
import { merge } from './merge.js';

const sku = (id, fields) => ({ ...BLANK_SKU, id, price: 1, stock: 5, ...fields });
const draft = (fields) => ({
  ...toDraft(null),
  skus: [sku('a'), sku('b')],
  images: ['1', '2', '3'],
  ...fields,
});
const base = draft();

describe('merging a draft with the stored product', () => {
  it('keeps the pictures that either added, in my order, and none that either removed', () => {
    const { merged, conflicts } = merge(
      base,
      draft({ images: ['4', '3', '2'] }),
      draft({ images: ['1', '2', '5'] }),
    );
    expect([merged.images, conflicts.size]).toEqual([['4', '2', '5'], 0]);
  });

  it.each([
    ['I remove one that sold', [sku('a')], [sku('a'), sku('b', { stock: 4 })], ['a'], []],
    [
      'I remove one that they changed',
      [sku('a')],
      [sku('a'), sku('b', { price: 2 })],
      ['a', 'b'],
      ['skus.1.price'],
    ],
    ['they remove one', base.skus, [sku('b')], ['b'], []],
    [
      'they remove one that I changed',
      [sku('a', { price: 2 }), sku('b')],
      [sku('b')],
      ['b', null],
      ['skus.1.price'],
    ],
    [
      'both add one',
      [...base.skus, sku(null), sku(null)],
      [...base.skus, sku('c')],
      ['a', 'b', 'c', null, null],
      [],
    ],
    ['both set one price', [sku('a', { price: 2 })], [sku('a', { price: 2 })], ['a'], []],
    [
      'both set one stock',
      [sku('a'), sku('b', { stock: 9 })],
      [sku('b', { stock: 4 })],
      ['b'],
      ['skus.0.stock'],
    ],
  ])('has the right variants when %s', (_case, mine, theirs, ids, fields) => {
    const { merged, conflicts } = merge(base, draft({ skus: mine }), draft({ skus: theirs }));
    expect(merged.skus.map(({ id }) => id)).toEqual(ids);
    expect([...conflicts.keys()]).toEqual(fields);
  });
});

describe('a description', () => {
  it('stays HTML though it does not start with a tag', () => {
    expect(toHtml(toText('A <b>bold</b> word'))).toBe('<div>A <b>bold</b> word</div>');
  });

  it.each([
    'One\nline.\n\nTwo & <3 > 2',
    'Write &lt; for <',
    '<S> to <XL>, from <me@shop.example>',
    'Has:\n\n- a\n- b\n\nEnd',
    '',
  ])('keeps the text %j', (text) => {
    expect(toText(toHtml(text))).toBe(text);
  });

  it.each([
    '<p>A <b>bold</b> word</p>',
    '<p>&lt;p&gt; is a tag</p>',
    '<ul><li>a<ul><li>b</li></ul></li></ul>',
  ])('is edited as HTML if it is %j', (html) => {
    expect([toText(html), toHtml(html)]).toEqual([html, html]);
  });
});
