import type { Amount } from './amount.js';

/** An exact fraction of minor units, not below zero, as the nearest amount. Halves round up. */
export function roundAmount(numerator: bigint, denominator: bigint): Amount {
  return Number((2n * numerator + denominator) / (2n * denominator));
}

/**
 * Splits an amount in proportion to the weights, into shares that add up to it. Each is rounded
 * down, and the units left over go to the largest remainders. Among equal ones, `breakTie` compares
 * the indexes, and then the earlier goes first.
 */
export function shareAmount(
  amount: Amount,
  weights: readonly (number | bigint)[],
  breakTie: (one: number, other: number) => number = () => 0,
): Amount[] {
  if (amount === 0) return weights.map(() => 0);
  const whole = weights.reduce<bigint>((sum, weight) => sum + BigInt(weight), 0n);
  const parts = weights.map((weight, index) => {
    const exact = BigInt(amount) * BigInt(weight);
    return { index, share: Number(exact / whole), remainder: exact % whole };
  });
  const leftOver = parts.reduce((rest, { share }) => rest - share, amount);
  const ranked = parts.toSorted(
    (one, other) => Number(other.remainder - one.remainder) || breakTie(one.index, other.index),
  );
  for (const part of ranked.slice(0, leftOver)) part.share++;
  return parts.map(({ share }) => share);
}
