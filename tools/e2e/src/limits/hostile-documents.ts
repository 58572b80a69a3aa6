const times = (count: number, write: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => write(index)).join(' ');

function doubling(
  levels: number,
  wrap: (spreads: string) => string = (spreads) => spreads,
): string {
  const fragments = times(
    levels,
    (n) => `fragment F${n} on Product { ${wrap(`...F${n + 1} ...F${n + 1}`)} }`,
  );
  return `{ product(id: 1) { ...F0 } } ${fragments} fragment F${levels} on Product { id }`;
}

function conditional(count: number, directive: string): string {
  const variables = times(count, (n) => `$v${n}: Boolean = true`);
  const parts = times(count, (n) => `... @${directive}(if: $v${n}) { a${n}: product { title } }`);
  return `query (${variables}) { cart(id: 1) { items { quantity ${parts} } } }`;
}

const PRODUCT = 'id handle title description price sku thumbnail images hidden categoryId';

/** Documents within the size limit that take a naive server seconds, or all its memory. */
export const hostileDocuments: Readonly<Record<string, string>> = {
  'fragments that double': doubling(40),
  'fragments that double a little': doubling(7),
  'fragments that double under fields': doubling(
    5,
    (both) => `category { products(first: 1) { nodes { ${both} } } }`,
  ),
  'fragments that double and are never used': `{ __typename } ${doubling(40).replace(/^.*?} }/, '')}`,
  'fragments that double in another operation': `query Chosen { __typename } query Other ${doubling(40)}`,
  'fragments that double in introspection': doubling(40)
    .replace('product(id: 1)', '__schema')
    .replaceAll('Product', '__Schema')
    .replace('{ id }', '{ description }'),
  'a long chain of fragments': `{ ...F0 } ${times(1500, (n) => `fragment F${n} on Query { ...F${n + 1} }`)}`,
  'many fragments side by side': `{ ${times(900, (n) => `...F${n}`)} } ${times(900, (n) => `fragment F${n} on Query { __typename }`)}`,
  'a cycle through many fragments': `{ ...F0 } ${times(80, (n) => `fragment F${n} on Query { ${times(80, (m) => `...F${m}`)} }`)}`,
  'thousands of repeated fields': `{ ${times(14_000, () => '__typename')} }`,
  'hundreds of repeated fields': `{ shop { ${times(400, () => 'name')} } }`,
  'repeated fields with selections': `{ ${times(150, () => 'cart(id: 1) { id }')} }`,
  'repeated fields that conflict': `{ ${times(90, (n) => `a: cart(id: ${n}) { id items { quantity } }`)} }`,
  'repeated fields with long arguments': `{ ${times(100, () => `cart(id: "${'x'.repeat(9000)}") { id }`)} }`,
  'repeated arguments after many lines': `${'\n'.repeat(400_000)}{ cart(${times(4000, () => 'id: 1')}) { id } }`,
  'repeated directives': `{ __typename ${times(2000, () => '@skip(if: true)')} }`,
  'many unknown fields': `{ ${times(1900, (n) => `unknown${n}`)} }`,
  'many operations': `query Chosen { __typename } ${times(2500, (n) => `query Q${n} { __typename }`)}`,
  'many variables': `query (${times(3000, (n) => `$v${n}: Int`)}) { __typename }`,
  'many comments': `${'#\n'.repeat(300_000)}{ __typename }`,
  'deeply nested fields': `${'{ a '.repeat(4900)}${'}'.repeat(4900)}`,
  'deeply nested fragments': `${'{ ... '.repeat(1500)}{ __typename ${'}'.repeat(1501)}`,
  'deeply nested lists': `{ cart(id: ${'['.repeat(1500)}${']'.repeat(1500)}) { id } }`,
  'deeply nested objects': `{ cart(id: ${'{a: '.repeat(3000)}1${'}'.repeat(3000)}) { id } }`,
  'a deeply nested type': `query ($a: ${'['.repeat(3000)}ID${']'.repeat(3000)}) { cart(id: $a) { id } }`,
  'many conditional defers': conditional(40, 'defer'),
  'as many conditional defers as are allowed': conditional(10, 'defer'),
  'many conditional fragments': conditional(99, 'include'),
  'as many selections as are allowed': `{ ${times(99, (n) => `c${n}: cart(id: 1) { items { product { ${PRODUCT} } sku { id code price stock } } }`)} }`,
  'as many mutations as are allowed': `mutation { ${times(99, (n) => `m${n}: cancelOrder(id: 1) { orderLines { product { ${PRODUCT} } } }`)} }`,
  'aliased introspection': `{ __schema { ${times(4, (n) => `t${n}: types { ...T }`)} } } fragment T on __Type { ${times(4, (n) => `f${n}: fields { ...F }`)} } fragment F on __Field { ${times(4, (n) => `t${n}: type { fields { name description } }`)} }`,
};
