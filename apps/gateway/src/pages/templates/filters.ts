import { refuse } from '@pannier/graphql-server';
import { getCurrency } from '@pannier/money';
import { type Context, toValue } from 'liquidjs';
import { LRUCache } from 'lru-cache';

/** How Liquid hands `name: value` to a filter. */
type NamedArgument = [name: string, value: unknown];

const moneyFormats = new LRUCache<string, Intl.NumberFormat>({
  max: 100,
  memoMethod(key) {
    const [currency = '', locale] = key.split(' ');
    const { decimals } = getCurrency(currency);
    return new Intl.NumberFormat(locale, {
      style: 'currency',
      currency,
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
    });
  },
});

/** `{{ price | money }}`, or `{{ price | money: locale: "de", currency: "EUR" }}`. */
function money(this: { context: Context }, amount: unknown, ...named: NamedArgument[]): string {
  if (amount == null) return '';
  const { locale = 'en', currency = this.context.getSync(['shop', 'currency']) } =
    Object.fromEntries(named);
  if (typeof currency !== 'string') {
    throw refuse('SUBGRAPH_UNAVAILABLE', "The shop's currency could not be fetched.");
  }
  return moneyFormats.memo(`${currency} ${String(locale)}`).format(Number(amount));
}

/** Escaping does not disarm `javascript:`. This lets only http(s) URLs and paths through. */
function safeUrl(url: unknown): string {
  return typeof url === 'string' && /^(https?:\/\/|\/(?![/\\\s]))/i.test(url) ? url : '';
}

/** `{{ request.url | with_params: after: cursor }}` sets parameters, and drops the blank ones. */
function withParams(url: string, ...named: NamedArgument[]): string {
  const [path = '', ...query] = url.split('?');
  const params = new URLSearchParams(query.join('?'));
  for (const [name, value] of named) params.set(name, String(toValue(value) ?? ''));
  const kept = new URLSearchParams([...params].filter(([, value]) => value !== ''));
  return kept.size > 0 ? `${path}?${kept.toString()}` : path;
}

export const filters = { money, safe_url: safeUrl, with_params: withParams };
