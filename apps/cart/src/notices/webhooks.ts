import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import { z } from 'zod';
import type { Webhook as ShownWebhook } from '../generated/resolvers.js';
import { webAddress } from '../input-rules.js';
import type { RecordKind } from '../records.js';
import type { Sql } from '../sql.js';

export interface Webhook {
  readonly id: string;
  readonly url: string;
  readonly events: readonly string[];
  readonly secret: string;
}

const EVENTS = [
  'placed',
  'paid',
  'fulfilled',
  'cancelled',
  'closed',
  'refunded',
  'refund_failed',
].map((name) => `order.${name}`);

export const webhooksTable = { name: 'webhooks', columns: sql`id, url, events, secret` } as const;

export const webhooks: RecordKind = {
  table: 'webhooks',
  noun: 'webhook',
  most: 10,
  merge: (stored, input) => ({
    secret: `whsec_${randomBytes(32).toString('base64')}`,
    ...stored,
    ...input,
  }),
  rules: z.object({
    url: webAddress,
    events: z
      .array(z.enum(EVENTS, `is not one of ${EVENTS.join(', ')}`))
      .min(1, 'is empty')
      .transform((events) => [...new Set(events)]),
    secret: z.string(),
  }),
};

export async function selectWebhooks(database: Sql, shopId: string): Promise<ShownWebhook[]> {
  const { rows } = await sql<ShownWebhook>`
    select id, url, events, null as secret from webhooks where shop_id = ${shopId} order by position
  `.execute(database);
  return rows;
}
