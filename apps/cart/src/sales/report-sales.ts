import { requireAdmin } from '@pannier/graphql-server';
import { sumAmounts } from '@pannier/money';
import type { Context } from '../context.js';
import type { Sales } from '../generated/resolvers.js';
import { daysOf, type Period } from './days.js';
import { selectSales } from './store.js';

export async function reportSales({ caller, sql }: Context, period: Period): Promise<Sales> {
  requireAdmin(caller.identity, 'see sales');
  const days = await selectSales(sql, caller.shop.id, daysOf(period));
  return {
    total: sumAmounts(days.map(({ total }) => total)),
    testTotal: sumAmounts(days.map(({ testTotal }) => testTotal)),
    orderCount: days.reduce((count, { orderCount }) => count + orderCount, 0),
    days,
  };
}
