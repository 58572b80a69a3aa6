export {
  type Amount,
  AmountError,
  amountToNumber,
  formatAmount,
  MAX_AMOUNT,
  multiplyAmount,
  parseAmount,
  sumAmounts,
} from './amount.js';
export { bigDecimalScalar, WrittenAmount } from './big-decimal.js';
export { type Currency, decimalsOf, getCurrency, isCurrencyCode } from './currency.js';
export { displayMoney } from './display.js';
export { roundAmount, shareAmount } from './share.js';
