import { toKey } from '@pannier/database';
import { refuseUnknown, requireAdmin } from '@pannier/graphql-server';
import type { Resolvers } from '../generated/resolvers.js';
import { listNewest } from '../list-newest.js';
import { deleteRecord, saveRecord } from '../records.js';
import { selectById } from '../select-rows.js';
import { requeueDelivery, selectNewestDeliveries } from './deliveries.js';
import { dropNotices } from './store.js';
import { selectWebhooks, type Webhook, webhooks, webhooksTable } from './webhooks.js';

export const resolvers = {
  Query: {
    webhooks(_root, _args, { caller, sql }) {
      requireAdmin(caller.identity, 'list the webhooks');
      return selectWebhooks(sql, caller.shop.id);
    },
    async webhookDeliveries(_root, { webhookId: id, ...paging }, { caller, sql }) {
      requireAdmin(caller.identity, "list a webhook's deliveries");
      const webhook = { shopId: caller.shop.id, id };
      if (!(await selectById(sql, webhooksTable, webhook))) throw refuseUnknown('webhook', id);
      return listNewest(caller, 'deliveries', paging, (before, limit) =>
        selectNewestDeliveries(sql, webhook, before, limit),
      );
    },
  },
  Mutation: {
    async saveWebhook(_root, { input }, context) {
      const saved = await saveRecord<Webhook>(context, webhooks, input);
      return input.id == null ? saved : { ...saved, secret: null };
    },
    async deleteWebhook(_root, { id }, context) {
      await deleteRecord(context, webhooks, id);
      await dropNotices(context.sql, toKey(context.caller.shop.id, id));
      return true;
    },
    async resendWebhookDelivery(_root, { id }, { caller, sql }) {
      requireAdmin(caller.identity, 'resend a delivery');
      const delivery = await requeueDelivery(sql, { shopId: caller.shop.id, id });
      if (!delivery) throw refuseUnknown('delivery', id);
      return delivery;
    },
  },
} satisfies Resolvers;
