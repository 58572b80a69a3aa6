import { refuse } from '@pannier/graphql-server';
import { displayMoney } from '@pannier/money';
import type { Context } from 'liquidjs';

/** `{{ price | money }}`, or `{{ price | money: locale: "de", currency: "EUR" }}`. */
export function money(
  this: { context: Context },
  amount: unknown,
  ...named: [string, unknown][]
): string {
  if (amount == null) return '';
  const { locale = 'en', currency = this.context.getSync(['shop', 'currency']) } =
    Object.fromEntries(named);
  if (typeof currency !== 'string') {
    throw refuse('SUBGRAPH_UNAVAILABLE', "The shop's currency could not be fetched.");
  }
  return displayMoney(Number(amount), currency, String(locale));
}
