import { createInterface } from 'node:readline';

import { DEFAULT_SHOP } from '@pannier/graphql-server';
import { checkNewShop, updateShop } from '@pannier/product/shops';

import { findSchemas, withConnection } from '../backup/schemas.js';
import { withCatalogs } from '../catalog/with-catalog.js';
import { emptySchemas, refuseWhileRunning } from '../database/empty-schemas.js';
import { migrateShop } from '../database/migrate-shop.js';
import { describeDatabase, withDatabase } from '../database/with-database.js';
import { nameFlag } from '../shop/shop-commands.js';

export interface ResetFlags {
  yes?: boolean;
  name?: string;
  currency?: string;
}

/** Runs no migration before it erases, so it also takes a database that a start refuses. */
export async function runReset({ yes, ...flags }: ResetFlags): Promise<void> {
  const shop = checkFlags(flags);
  await withDatabase(process.env, async (url, lease) => {
    const place = describeDatabase(url, lease);
    const outcome = (await erase(url, place, yes)) ? 'Erased every shop' : 'There is no shop';
    console.log(`${outcome} in ${place}.`);
    if (!shop) return;

    const { name, currency } = shop;
    const empty = {
      ...process.env,
      DATABASE_URL: url,
      PANNIER_CURRENCY: currency,
      PANNIER_DEMO: '0',
    };
    await migrateShop(empty);
    await withCatalogs(
      ({ database }) => updateShop({ database: database.sql, shopId: DEFAULT_SHOP }, { name }),
      empty,
    );
    console.log(`The shop "${name}" is empty, and sells in ${currency}.`);
  });
}

function checkFlags(flags: ResetFlags): { name: string; currency: string } | undefined {
  if (flags.name === undefined && flags.currency === undefined) return undefined;
  if (flags.name === undefined || flags.currency === undefined) {
    throw new Error('A shop of your own needs both --name and --currency.');
  }
  try {
    return checkNewShop({ handle: DEFAULT_SHOP, ...flags });
  } catch (error) {
    return nameFlag(error as Error);
  }
}

/** False if there was nothing to erase. */
function erase(url: string, place: string, isConfirmed = false): Promise<boolean> {
  return withConnection(url, async (client) => {
    const schemas = await findSchemas(client);
    if (schemas.length === 0) return false;
    await refuseWhileRunning(client, 'reset');
    const question = `This erases every shop in ${place}, with all products, pictures and orders.\n"pannier backup FILE" keeps a copy. Erase them? [y/N] `;
    if (!isConfirmed && !(await ask(question))) {
      throw new Error('Nothing was erased. Answer "y", or pass --yes.');
    }
    // It may have started while the question was open.
    await refuseWhileRunning(client, 'reset');
    await emptySchemas(client, schemas);
    return true;
  });
}

async function ask(question: string): Promise<boolean> {
  process.stderr.write(question);
  for await (const answer of createInterface(process.stdin)) return /^y(es)?$/i.test(answer.trim());
  process.stderr.write('\n');
  return false;
}
