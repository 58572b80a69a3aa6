import { fromKey } from '@pannier/database';
import { type Job, runEach } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { fetchProfile } from '../catalog/shop-profile.js';
import type { CartService } from '../context.js';
import { selectById } from '../select-rows.js';
import { MAIL, type Send } from './notice.js';
import { createWebhookSender } from './send-webhook.js';
import { claimNotices, dropNotices, recordOutcome, selectDueReceivers } from './store.js';
import { type Webhook, webhooksTable } from './webhooks.js';

const MAX_RECEIVERS = 500;
/** How many go to one receiver at once, and how long no other replica sends them. */
const WEBHOOK_BATCH = { limit: 10, leaseSeconds: 15 };
const MAIL_BATCH = { limit: 2, leaseSeconds: 60 };

/** The job only starts a loop for each receiver, and waits for none: a slow one delays no other. */
export async function createNoticeJob(app: FastifyInstance, service: CartService): Promise<Job> {
  const { database, settings } = service;
  const { sql } = database;
  const sendTo = createWebhookSender(app, settings.PANNIER_PRIVATE_WEBHOOKS);
  const sendMail = settings.PANNIER_SMTP_URL
    ? await (await import('./send-mail.js')).createMailSender(app, settings)
    : undefined;
  const loops = new Map<string, Promise<void>>();
  let failure: Error | undefined;
  app.addHook('onClose', async () => void (await Promise.all(loops.values())));

  async function findSender(shopId: string, id: string): Promise<Send | undefined> {
    if (id === MAIL) return sendMail;
    const webhook = await selectById<Webhook>(sql, webhooksTable, { shopId, id });
    return webhook && sendTo(webhook);
  }

  async function sendAll(key: string): Promise<void> {
    const [shopId, receiver] = fromKey(key);
    while (!app.service.shutdown.isCancelled) {
      const send = await findSender(shopId, receiver);
      if (!send) return dropNotices(sql, key);
      const notices = await claimNotices(sql, key, receiver === MAIL ? MAIL_BATCH : WEBHOOK_BATCH);
      if (notices.length === 0) return;
      const shop = await fetchProfile(service, shopId);
      await runEach(notices, async (notice) =>
        recordOutcome(sql, notice, await send(notice, shop)),
      );
    }
  }

  return {
    name: 'send notices',
    pauseMs: 500,
    batchSize: MAX_RECEIVERS,
    async run(limit) {
      for (const key of await selectDueReceivers(sql, [...loops.keys()], limit - loops.size)) {
        const loop = sendAll(key).catch((error: Error) => void (failure = error));
        loops.set(
          key,
          loop.finally(() => loops.delete(key)),
        );
      }
      const earlier = failure;
      failure = undefined;
      if (earlier) throw earlier;
      return 0;
    },
  };
}
