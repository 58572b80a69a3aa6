import type { Currency } from '@pannier/money';
import { advise, type Message } from '../message.js';
import { marksOf } from './currency-marks.js';
import {
  parseWrittenNumber,
  provenMark,
  type DecimalMark,
  type WrittenNumber,
} from './written-number.js';

export type NumberReading =
  { readonly plain: string; readonly currency: string } | { readonly refusal: Message };

/** How one file writes its numbers. It is shown every number before it is asked to read any. */
export class Notation {
  readonly #requestedMark: DecimalMark | undefined;
  readonly #provenMarks = new Set<DecimalMark>();
  readonly #isOwn: (mark: string) => boolean;
  readonly #decimals: number;

  constructor(currency: Currency, requestedMark: DecimalMark | undefined) {
    this.#requestedMark = requestedMark;
    this.#decimals = currency.decimals;
    this.#isOwn = marksOf(currency.code);
  }

  observe(text: string): void {
    const number = /[.,]/.test(text) ? parseWrittenNumber(text) : undefined;
    const mark = number && provenMark(number);
    if (mark) this.#provenMarks.add(mark);
  }

  /** For a file whose numbers proved nothing, but whose origin is known. */
  assume(mark: DecimalMark): void {
    if (this.#provenMarks.size === 0) this.#provenMarks.add(mark);
  }

  read(text: string): NumberReading {
    const number = parseWrittenNumber(text);
    if (!number) return { refusal: `"${text}" is not a number.` };

    const { readings, currency } = number;
    const mark =
      this.#requestedMark ?? provenMark(number) ?? this.#fileMark() ?? this.#currencyMark(number);
    if (mark === undefined && readings['.'] !== readings[',']) {
      return {
        refusal: advise(`"${text}" is ambiguous.`, {
          command:
            `Pass --decimal point to read it as ${readings['.']}, ` +
            `or --decimal comma to read it as ${readings[',']}.`,
          form: `Choose the decimal mark: with a point it is ${readings['.']}, and with a comma ${readings[',']}.`,
        }),
      };
    }
    const plain = readings[mark ?? '.'];
    if (plain === undefined) {
      const name = mark === '.' ? 'point' : 'comma';
      const marks = { command: `--decimal ${name}.`, form: `a decimal ${name}.` };
      return { refusal: advise(`"${text}" does not fit`, marks) };
    }
    return { plain, currency };
  }

  /** Whether the code or the sign is another currency's than the shop's. */
  isForeign(currency: string | undefined): boolean {
    return currency ? !this.#isOwn(currency) : false;
  }

  #fileMark(): DecimalMark | undefined {
    return this.#provenMarks.size === 1 ? [...this.#provenMarks][0] : undefined;
  }

  /** `$1,299` has thousands by the custom of its sign, and `1.299` in yen for want of decimals. */
  #currencyMark({ readings, currency }: WrittenNumber): DecimalMark | undefined {
    const groupsByComma = !readings['.']?.includes('.');
    if (this.#decimals === 0) return groupsByComma ? '.' : ',';
    return groupsByComma && /^[$£¥₹]$/.test(currency) ? '.' : undefined;
  }
}
