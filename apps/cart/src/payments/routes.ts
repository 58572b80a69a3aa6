import { keepRawBodies, refuse } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import type { CartService } from '../context.js';
import type { Refund } from '../refunds/refund.js';
import { refundsTable } from '../refunds/store.js';
import { syncRefund } from '../refunds/sync-refund.js';
import { selectById } from '../select-rows.js';
import type { Payment } from './payment.js';
import type { ProviderEvent } from './provider.js';
import { paymentsTable } from './store.js';
import { syncPayment } from './sync-payment.js';

interface EventRequest {
  Params: { provider: string };
  Body: Buffer | undefined;
}

/** The routes that the gateway passes on. */
export async function servePaymentRoutes(
  app: FastifyInstance,
  service: CartService,
  allowsTests: boolean,
): Promise<void> {
  await app.register(async (scope) => {
    keepRawBodies(scope);
    scope.post<EventRequest>('/webhooks/:provider', async ({ params, body, headers }) => {
      const provider = service.providers.find(({ name }) => name === params.provider);
      if (!provider?.readEvent) throw refuse('NOT_FOUND', 'No such provider is set up.');
      let event: ProviderEvent | undefined;
      try {
        event = provider.readEvent(body ?? Buffer.alloc(0), headers);
      } catch {
        service.log.warn({ provider: provider.name }, 'an event has a wrong or old signature');
        throw refuse('BAD_USER_INPUT', 'The signature of this event is wrong or too old.');
      }
      try {
        if (event) await followEvent(service, provider.name, event);
      } catch (error) {
        service.log.warn({ err: error, provider: provider.name }, 'could not follow an event');
        throw refuse('SERVICE_UNAVAILABLE', 'Send this event again.');
      }
      return { received: true };
    });

    if (allowsTests) await (await import('./test-page.js')).serveTestPage(scope, service);
  });
}

async function followEvent(
  service: CartService,
  provider: string,
  { shopId, paymentId, refundId, reference, account }: ProviderEvent,
): Promise<void> {
  const { sql } = service.database;
  const payment = await selectById<Payment>(sql, paymentsTable, { shopId, id: paymentId });
  const refund =
    refundId && (await selectById<Refund>(sql, refundsTable, { shopId, id: refundId }));
  const subject = refundId ? refund : payment;
  if (!payment || !subject || (reference && (subject.reference ?? reference) !== reference)) {
    // It was made after the backup that was restored, or by another installation, or twice.
    service.log.warn({ shop: shopId, provider, reference }, 'an event is about unknown money');
    return;
  }
  if (payment.provider !== provider || payment.request.account !== (account ?? null)) return;

  const known = payment.reference ?? reference;
  if (refund) {
    if (refund.paymentId === paymentId) await syncRefund(service, refund);
  } else if (known && payment.status !== 'SUCCEEDED') {
    await syncPayment(service, { ...payment, reference: known });
  }
}
