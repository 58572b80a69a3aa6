import { existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';

import { findDataFolder } from '../data/data-folder.js';
import { withDatabase } from '../database/with-database.js';
import { writeOutput } from '../output/write-output.js';
import { homeOf } from '../postgres/home.js';
import { dump } from './dump.js';
import { findSchemas, withConnection } from './schemas.js';

/** It migrates nothing, so a new release can back up the data of the last one as it is. */
export async function runBackup(file: string | undefined): Promise<void> {
  const folder = findDataFolder(process.env);
  if (!process.env.DATABASE_URL && !existsSync(homeOf(folder))) {
    throw new Error(
      `There is no database in "${folder.path}" to back up. Set PANNIER_DATA_DIR or DATABASE_URL.`,
    );
  }

  await withDatabase(process.env, (url) =>
    withConnection(url, async (client) => {
      const schemas = await findSchemas(client);
      if (schemas.length === 0) throw new Error('The database holds no shop to back up.');
      // It holds the customers' addresses.
      await writeOutput(file, (output) => pipeline(dump(client, schemas), output), { mode: 0o600 });
      if (file !== undefined && file !== '-') console.error(`Backed up the shop to "${file}".`);
    }),
  );
}
