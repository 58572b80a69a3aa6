import type { FastifyInstance } from 'fastify';
import { Webhook as Signer } from 'standardwebhooks';
import { Agent, request } from 'undici';
import { describeOrder } from './describe-order.js';
import type { Send } from './notice.js';
import { createPublicConnector, PrivateAddressError } from './public-connector.js';
import type { Webhook } from './webhooks.js';

const TIMEOUT_MS = 10_000;

/** Posts notices as Standard Webhooks says. It follows no redirect, and keeps nothing of a body. */
export function createWebhookSender(
  app: FastifyInstance,
  allowsPrivate: boolean,
): (webhook: Webhook) => Send {
  const dispatcher = new Agent(allowsPrivate ? {} : { connect: createPublicConnector() });
  app.service.shutdown.onCancel(() => void dispatcher.destroy());

  return ({ url, secret }) =>
    async function send(notice, shop) {
      const { id, event: type, createTime: timestamp } = notice;
      const body = JSON.stringify({ type, timestamp, data: describeOrder(notice, shop) });
      const now = new Date();
      const headers = {
        'content-type': 'application/json',
        'user-agent': 'Pannier',
        'webhook-id': id,
        'webhook-timestamp': String(Math.floor(+now / 1000)),
        'webhook-signature': new Signer(secret).sign(id, now, body),
      };
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      try {
        const response = await request(url, { method: 'POST', headers, body, signal, dispatcher });
        await response.body.dump().catch(() => {});
        const { statusCode: responseStatus } = response;
        const failure = responseStatus < 300 ? undefined : `It answered ${responseStatus}.`;
        return { responseStatus, failure };
      } catch (error) {
        if (error instanceof PrivateAddressError) return { failure: error.message };
        if (signal.aborted)
          return { failure: `It did not answer in ${TIMEOUT_MS / 1000} seconds.` };
        return { failure: `It cannot be reached (${(error as NodeJS.ErrnoException).code}).` };
      }
    };
}
