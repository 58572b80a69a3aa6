import { sql } from 'kysely';
import type { WebhookDelivery } from '../generated/resolvers.js';
import type { RowKey, Sql } from '../sql.js';
import { MAIL } from './notice.js';

type Delivery = WebhookDelivery & { readonly position: number };

const columns = sql.raw(`
  id, position, event, order_id as "orderId", status, attempts, failure, created_at as "createTime",
  response_status as "responseStatus",
  case when status = 'PENDING' then due_at end as "nextAttemptTime"
`);

export async function selectNewestDeliveries(
  database: Sql,
  webhook: RowKey,
  beforePosition: number,
  limit: number,
): Promise<Delivery[]> {
  const { rows } = await sql<Delivery>`
    select ${columns} from notices
    where shop_id = ${webhook.shopId} and receiver = ${webhook.id} and position < ${beforePosition}
    order by position desc limit (select ${limit}::integer)
  `.execute(database);
  return rows;
}

export async function requeueDelivery(
  database: Sql,
  { shopId, id }: RowKey,
): Promise<Delivery | undefined> {
  const { rows } = await sql<Delivery>`
    update notices set status = 'PENDING', attempts = 0, queued_at = now(), due_at = now()
    where shop_id = ${shopId} and id = ${id} and receiver <> ${MAIL}
    returning ${columns}
  `.execute(database);
  return rows[0];
}
