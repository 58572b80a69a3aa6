import { AmountError, parseAmount, type Amount, type Currency } from '@pannier/money';
import type { Findings } from '../findings.js';
import type { Message } from '../message.js';
import { bounds } from '../rules/bounds.js';
import type { Cell, SheetRow } from '../sheets/sheet.js';
import { toKeyword } from './clean-text.js';
import { guessCode } from './currency-marks.js';
import type { Field } from './fields.js';
import { unguardCode, unguardFormula } from './formula-guard.js';
import type { Notation } from './notation.js';
import { refuseOtherCurrency } from './other-currency.js';
import { isCurrency } from './written-number.js';

const LONGEST_QUOTE = 80;
const SPREADSHEET_ERROR = /^#(?:N\/A|NAME\?|(?:REF|VALUE|DIV\/0|NUM|NULL|SPILL|UNCALCULATED)!)$/;

export interface Column {
  /** Its place in the sheet, from 0. */
  readonly index: number;
  readonly header: string;
  /** The code or the sign in the header of a price. */
  readonly currency?: string | undefined;
}

/** A field, or one of the columns that feed a list field. */
type Source = Field | Column;

/** Which columns feed which field. */
export interface Columns {
  /** What `pannier export` wrote must come back as it went, so nothing in it is tidied. */
  readonly isOwnExport: boolean;
  readonly columns: ReadonlyMap<Field, readonly Column[]>;
  /** The numbers of the option columns, as in `Option2 Value`. */
  readonly optionNumbers: readonly number[];
}

export interface SectionRow extends SheetRow {
  readonly section?: string | undefined;
}

/** What all the rows of a file share. */
export interface RowContext {
  readonly layout: Columns;
  readonly currency: Currency;
  /** What a title above the header names, for the amounts that have no mark of their own. */
  readonly titleCurrency?: string | undefined;
  readonly ignoreCurrency?: boolean | undefined;
  readonly notation: Notation;
  readonly findings: Findings;
}

/**
 * A row's cells, by field. Reading a bad cell records a problem and gives an empty value, so that
 * one run finds every problem. Whoever reads must then drop what came from a row that is not valid.
 */
export class Row {
  readonly number: number;
  /** The heading above it, in a sheet that has sections. */
  readonly section: string | undefined;
  readonly #cells: readonly Cell[];
  readonly #signs: SheetRow['signs'];
  readonly #context: RowContext;
  readonly #refusedFields: (Source | null)[] = [];

  constructor({ number, cells, signs, section }: SectionRow, context: RowContext) {
    this.number = number;
    this.section = section;
    this.#cells = cells;
    this.#signs = signs;
    this.#context = context;
  }

  get isValid(): boolean {
    return this.#refusedFields.length === 0;
  }

  get isOwnExport(): boolean {
    return this.#context.layout.isOwnExport;
  }

  get optionNumbers(): readonly number[] {
    return this.#context.layout.optionNumbers;
  }

  /** Whether the file has a column for the field, even one that is empty here. */
  has(field: Field): boolean {
    return this.#context.layout.columns.has(field);
  }

  text(field: Source): string {
    return unguardFormula(String(this.#cell(field)));
  }

  columns(field: Field): readonly Column[] {
    return this.#context.layout.columns.get(field) ?? [];
  }

  /** The header and the text of each filled column that feeds a list field. */
  entries(field: Field): { key: string; value: string }[] {
    return this.columns(field)
      .map((column) => ({ key: column.header, value: this.text(column) }))
      .filter(({ value }) => value !== '');
  }

  texts(field: Field): string[] {
    return this.entries(field).map(({ value }) => value);
  }

  code(field: Field): string {
    return unguardCode(String(this.#cell(field)));
  }

  keyword(field: Source): string {
    return toKeyword(this.text(field));
  }

  /** Looks the cell's keyword up. `expected` words the choices for whoever typed another. */
  choice<Value>(
    field: Field,
    choices: Readonly<Record<string, Value>>,
    expected: string,
  ): Value | undefined {
    const keyword = this.keyword(field);
    if (Object.hasOwn(choices, keyword)) return choices[keyword];
    if (keyword !== '') this.refuse(field, `"${this.quote(field)}" should be ${expected}.`);
    return undefined;
  }

  /** The cell as a plain decimal, such as `-1299.5`. */
  decimal(field: Source): string | undefined {
    return this.#number(field)?.plain;
  }

  signedAmount(field: Field): Amount | undefined {
    const number = this.#number(field);
    const column = this.#column(field);
    if (!number || !column) return undefined;
    const ofCell = number.currency || this.#signs?.[column.index];
    const ofColumn = column.currency ?? this.quote('currency');
    this.#checkCurrency(ofColumn);
    this.#checkCurrency(ofCell || ofColumn ? ofCell : this.#context.titleCurrency);
    try {
      return parseAmount(number.plain, this.#context.currency);
    } catch (error) {
      if (error instanceof AmountError) return this.refuse(field, error.message);
      throw error;
    }
  }

  amount(field: Field): Amount | undefined {
    const amount = this.signedAmount(field);
    if (amount === undefined || amount >= 0) return amount;
    return this.refuse(field, `"${this.quote(field)}" is below zero.`);
  }

  count(field: Source): number | undefined {
    const decimal = this.decimal(field);
    if (decimal === undefined) return undefined;
    const count = Number(decimal);
    if (!Number.isInteger(count)) {
      return this.refuse(field, `"${this.quote(field)}" is not a whole number.`);
    }
    if (Math.abs(count) > bounds.stock) {
      return this.refuse(field, `"${this.quote(field)}" is past the limit of ${bounds.stock}.`);
    }
    return count;
  }

  /** Refuses a text that is too long for the catalog, or that a broken formula left behind. */
  checkText(field: Field, text: string, maxLength: number): void {
    if (text.length > maxLength) {
      this.refuse(field, `It has ${text.length} characters, and the limit is ${maxLength}.`);
    } else if (SPREADSHEET_ERROR.test(text)) {
      this.refuse(field, `"${text}" is a spreadsheet's error, not a value.`);
    }
  }

  /** Only a cell's first problem is kept, since the others follow from it. */
  refuse(field: Source | null, reason: Message): undefined {
    if (this.#refusedFields.includes(field)) return;
    const { findings } = this.#context;
    if (this.isValid) findings.invalidRows += 1;
    this.#refusedFields.push(field);
    const column = field && this.#column(field)?.header;
    findings.addProblem(this.number, column ?? null, reason);
  }

  leaveOut(reason: string): void {
    this.#context.findings.leftOut.add(reason, this.number);
  }

  warn(reason: string): void {
    this.#context.findings.warnings.add(reason, this.number);
  }

  /** The cell's text, short enough for a message. */
  quote(field: Source): string {
    const text = this.text(field);
    return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  }

  #number(field: Source): { plain: string; currency?: string } | undefined {
    const cell = this.#cell(field);
    if (cell === '') return undefined;
    if (typeof cell === 'number') return { plain: String(cell) };
    const reading = this.#context.notation.read(this.quote(field));
    return 'refusal' in reading ? this.refuse(field, reading.refusal) : reading;
  }

  /** A currency column may hold any text, and one that is no known mark gets only a warning. */
  #checkCurrency(mark = ''): void {
    const { notation, currency, ignoreCurrency } = this.#context;
    if (!notation.isForeign(mark)) return;
    if (!ignoreCurrency && (isCurrency(mark) || guessCode(mark))) {
      throw refuseOtherCurrency(this.number, mark, currency);
    }
    this.warn(`Amounts marked "${mark}" were taken as ${currency.code}, unconverted`);
  }

  #column(field: Source): Column | undefined {
    return typeof field === 'string' ? this.#context.layout.columns.get(field)?.[0] : field;
  }

  #cell(field: Source): Cell {
    const column = this.#column(field);
    return (column && this.#cells[column.index]) ?? '';
  }
}
