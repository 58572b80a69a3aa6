import { randomBytes } from 'node:crypto';
import { type Listener, notify } from '@pannier/database';
import { type CatalogChange, catalogChannel } from '../catalog/changes.js';
import type { CatalogSql } from '../catalog/tables.js';
import type { Freshness } from './freshness.js';

const epochChannel = 'pannier_cache_epoch';

/** Keeps `freshness` in step with the changes that other replicas and imports make. */
export async function followChanges(
  listener: Listener,
  database: CatalogSql,
  freshness: Freshness,
  onReconnect: () => void,
): Promise<void> {
  await listener.listen(catalogChannel, {
    onMessage: (payload) => freshness.record(JSON.parse(payload) as CatalogChange),
  });
  await listener.listen(epochChannel, {
    onMessage: (epoch) => (freshness.epoch = epoch),
    // Anything may have happened while nobody listened, even the restoring of a backup. An epoch
    // that replicas share is used only once it is heard, so whoever hears it missed nothing of it.
    catchUp() {
      onReconnect();
      freshness.epoch = createEpoch();
      return notify(database, epochChannel, createEpoch());
    },
  });
}

function createEpoch(): string {
  return randomBytes(6).toString('base64url');
}
