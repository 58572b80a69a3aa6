import { DEFAULT_SHOP } from '@pannier/graphql-server';
import { createShop, readAllShops, toShop, updateShop } from '@pannier/product/shops';
import { withCatalogs } from '../catalog/with-catalog.js';

export interface CreateFlags {
  name: string;
  currency: string;
  domain?: string[];
}

export async function runCreate(
  handle: string,
  { domain: domains, ...flags }: CreateFlags,
): Promise<void> {
  await withCatalogs(async ({ database }) =>
    createShop(database.sql, { handle, domains, ...flags }),
  ).catch(nameFlag);
  const port = process.env.PANNIER_PORT || 4000;
  console.log(
    `Created the shop "${handle}". On this machine it is at http://${handle}.localhost:${port}/`,
  );
}

/** One line for each, with tabs between its handle, state, currency, name and domains. */
export function runList(): Promise<void> {
  return withCatalogs(async ({ database, defaults }) => {
    for await (const row of readAllShops(database.sql)) {
      if (row.removed) continue;
      const { id, closed, currency, name, domains } = toShop(row, defaults);
      const cells = [
        id,
        closed ? 'closed' : 'open',
        currency.code,
        name.replace(/\p{Cc}/gu, ' '),
        domains.join(),
      ];
      console.log(cells.join('\t').trimEnd());
    }
  });
}

export async function runClose(handle: string): Promise<void> {
  if (handle === DEFAULT_SHOP) throw new Error('The default shop is always open.');
  await setClosed(handle, true);
  console.log(`Closed the shop "${handle}".`);
}

export async function runOpen(handle: string): Promise<void> {
  await setClosed(handle, false);
  console.log(`Opened the shop "${handle}".`);
}

function setClosed(shopId: string, closed: boolean): Promise<unknown> {
  return withCatalogs(({ database }) => updateShop({ database: database.sql, shopId }, { closed }));
}

/** A refusal names the field as the API has it. */
export function nameFlag(error: Error): never {
  error.message = error.message.replace(/^"input\.(\w+?)s?(\[\d+\])?"/, (_, field: string) =>
    field === 'handle' ? 'HANDLE' : `--${field}`,
  );
  throw error;
}
