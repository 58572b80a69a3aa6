import type { Currency } from '@pannier/money';
import { ImportError } from '../import-error.js';
import { guessCode } from './currency-marks.js';

/** It refuses the whole file, since the amounts without a mark are then in doubt too. */
export function refuseOtherCurrency(row: number, mark: string, { code }: Currency): ImportError {
  const fact = `Row ${row} has an amount in "${mark}", but this shop sells in ${code}, and an import converts nothing.`;
  const other = guessCode(mark) ?? 'CODE';
  const remedies = [
    `To add a shop for it, and import with --shop HANDLE: npx pannier shop create HANDLE --name NAME --currency ${other}`,
    `To erase all data and begin again in that currency, stop Pannier and run: npx pannier reset --name NAME --currency ${other}`,
    `To take the numbers as ${code}, as they are, pass --ignore-currency.`,
  ];
  return new ImportError({
    command: [fact, ...remedies].join('\n  '),
    form: `${fact} A shop's currency never changes, so convert the prices, or have a shop made in that currency by whoever runs Pannier. To take the numbers as ${code}, choose "Ignore the file's currency".`,
  });
}
