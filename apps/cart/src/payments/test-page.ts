import { readFile } from 'node:fs/promises';
import { refuse, refuseUnknown } from '@pannier/graphql-server';
import { amountToNumber, displayMoney } from '@pannier/money';
import type { FastifyInstance } from 'fastify';
import { Liquid } from 'liquidjs';
import type { CartService } from '../context.js';
import { selectById } from '../select-rows.js';
import type { RowKey } from '../sql.js';
import { type Payment, TEST_PROVIDER } from './payment.js';
import { paymentsTable } from './store.js';
import { recordPayment } from './sync-payment.js';

interface PageRequest {
  Params: { shop: string; id: string };
  Body: Buffer | undefined;
}

const ROUTE = '/test-payments/:shop/:id';
const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

/** The test provider's page: a plain form, open to whoever holds the payment's id. */
export async function serveTestPage(app: FastifyInstance, service: CartService): Promise<void> {
  const liquid = new Liquid({ outputEscape: 'escape' });
  const page = liquid.parse(await readFile(new URL('test-page.liquid', import.meta.url), 'utf8'));

  async function find(key: RowKey): Promise<Payment> {
    const payment = await selectById<Payment>(service.database.sql, paymentsTable, key);
    if (payment?.provider !== TEST_PROVIDER) throw refuseUnknown('test payment', key.id);
    return payment;
  }

  app.get<PageRequest>(ROUTE, async ({ params: { shop, id } }, reply) => {
    const payment = await find({ shopId: shop, id });
    if (payment.status !== 'PENDING') return reply.redirect(findWayBack(payment), 303);
    const { description, currency } = payment.request;
    const total = displayMoney(amountToNumber(payment.amount, currency), currency.code);
    const view = { description, total, back: findWayBack(payment) };
    return reply.headers(HEADERS).send(await liquid.render(page, view));
  });

  app.post<PageRequest>(ROUTE, async ({ params: { shop, id }, body }, reply) => {
    const payment = await find({ shopId: shop, id });
    const outcome = new URLSearchParams(body?.toString()).get('outcome');
    if (outcome !== 'pay' && outcome !== 'decline') {
      throw refuse('BAD_USER_INPUT', 'The form should have "outcome=pay" or "outcome=decline".');
    }
    if (payment.status === 'PENDING') {
      const paid = { amount: payment.amount, currency: payment.request.currency.code };
      const status = outcome === 'pay' ? 'SUCCEEDED' : 'FAILED';
      await recordPayment(service, payment, { status, paid });
      service.log.info({ shop, status }, 'a test payment ended, and no money moved');
    }
    return reply.redirect(findWayBack(payment), 303);
  });
}

/** Where this page and the order's share an origin, the visitor stays on the host that they used. */
function findWayBack({ url, request: { returnUrl } }: Payment): string {
  const { origin, pathname } = new URL(returnUrl);
  return url?.startsWith(`${origin}/`) ? pathname : returnUrl;
}
