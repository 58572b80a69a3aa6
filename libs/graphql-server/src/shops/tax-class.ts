import { filledText } from '../errors/check-input.js';

export const STANDARD_TAX_CLASS = 'standard';

/** Products and tax rates are saved in different services, and must spell a class alike. */
export const taxClassRules = filledText(50)
  .toLowerCase()
  .normalize()
  .nullable()
  .transform((name) => name ?? STANDARD_TAX_CLASS);
