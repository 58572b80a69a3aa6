import type { ServiceName } from '../services/services.js';
import type { Addresses } from './addresses.js';

interface RunningShop {
  names: readonly ServiceName[];
  addresses: Addresses;
  admin: string | undefined;
  database: string;
}

/** Says where everything is, beginning with what a newcomer should open. */
export function describeShop({ names, addresses, admin, database }: RunningShop): string {
  const { gateway, product, cart } = addresses;
  const rows: [ServiceName, string, string | undefined][] = [
    ['gateway', 'Storefront', `${gateway.url}/`],
    ['gateway', 'Admin pages', admin],
    ['gateway', 'GraphQL API', `${gateway.url}/graphql`],
    ['product', 'Product subgraph', `${product.url}/graphql`],
    ['cart', 'Cart subgraph', `${cart.url}/graphql`],
  ];
  const lines = rows.flatMap(([name, label, url]) =>
    url && names.includes(name) ? toLine(label, url) : [],
  );
  return [
    'Pannier is running. Ctrl-C stops it.',
    '',
    ...lines,
    toLine('Database', database),
    '',
  ].join('\n');
}

function toLine(label: string, place: string): string {
  return `  ${label.padEnd(18)}${place}`;
}
