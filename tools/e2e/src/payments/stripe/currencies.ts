import { ApiError } from './api-error.js';

/** In Stripe's minor units. Any other currency's is taken to be 50. */
const LEAST_CHARGES: Record<string, number> = {
  aed: 200,
  czk: 1500,
  dkk: 250,
  gbp: 30,
  hkd: 400,
  huf: 17_500,
  mxn: 1000,
  nok: 300,
  pln: 200,
  sek: 300,
};
const GREATEST_CHARGE = 99_999_999;

/** ISK and UGX are written with two decimals that must be zero. Of three decimals, the last must be. */
const STEPS: Record<string, number> = {
  isk: 100,
  ugx: 100,
  bhd: 10,
  jod: 10,
  kwd: 10,
  omr: 10,
  tnd: 10,
};

export function checkStep(amount: number, currency: string): void {
  const step = STEPS[currency] ?? 1;
  if (amount % step !== 0) {
    throw new ApiError(`An amount in ${currency} must be a multiple of ${step}.`, {
      param: 'amount',
    });
  }
}

export function checkCharge(amount: number, currency: string): void {
  const least = LEAST_CHARGES[currency] ?? 50;
  if (amount < least) {
    throw new ApiError(`The total must be at least ${least} in ${currency}.`, {
      code: 'amount_too_small',
    });
  }
  if (amount > GREATEST_CHARGE) {
    throw new ApiError('The total has more than eight digits.', { code: 'amount_too_large' });
  }
  checkStep(amount, currency);
}
