import { LRUCache } from 'lru-cache';
import { getCurrency } from './currency.js';

const formats = new LRUCache<string, Intl.NumberFormat>({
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

/** A decimal as a shopper reads it, such as `$19.99`. */
export function displayMoney(decimal: number, currencyCode: string, locale = 'en'): string {
  return formats.memo(`${currencyCode} ${locale}`).format(decimal);
}
