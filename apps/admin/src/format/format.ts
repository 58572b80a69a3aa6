import { decimalsOf } from '@pannier/money';
import { useShop } from '../layout/use-shop.js';

/** Writes an amount in the shop's currency, as the browser's language does. */
export function useMoney(): (amount: number) => string {
  const { currency } = useShop();
  const minimumFractionDigits = decimalsOf(currency);
  const format = new Intl.NumberFormat(undefined, {
    style: 'currency',
    currency,
    minimumFractionDigits,
  });
  return (amount) => format.format(amount);
}

export function formatTime(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** `1 order`, `1,200 orders`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`;
}
