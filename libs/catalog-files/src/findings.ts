import { type Audience, type Message, wordFor } from './message.js';

const EXAMPLE_ROWS = 5;

/** A large file with a problem in every row must not fill the memory. */
const MOST_PROBLEMS = 10_000;

/** Why a row cannot be imported. */
export interface Problem {
  readonly row: number;
  /** The header, as the file has it. Null when the problem is in the row as a whole. */
  readonly column: string | null;
  readonly reason: string;
}

/** Something that holds for several rows, or for the file. */
export interface Remark {
  readonly reason: string;
  readonly count: number;
  /** The first few rows concerned. */
  readonly rows: readonly number[];
}

/** Counts remarks by their reason, so that a large file gives a short summary. */
export class Remarks {
  readonly #byReason = new Map<string, { reason: string; count: number; rows: number[] }>();

  constructor(private readonly audience: Audience) {}

  add(message: Message, row?: number): void {
    const reason = wordFor(this.audience, message);
    const remark = this.#byReason.get(reason) ?? { reason, count: 0, rows: [] };
    this.#byReason.set(reason, remark);
    remark.count += 1;
    if (row !== undefined && remark.rows.length < EXAMPLE_ROWS && !remark.rows.includes(row)) {
      remark.rows.push(row);
    }
  }

  list(): Remark[] {
    return [...this.#byReason.values()];
  }
}

/** All that the owner should hear about a file. */
export class Findings {
  invalidRows = 0;
  readonly problems: Problem[] = [];
  /** What was understood, and has no place in the shop. */
  readonly leftOut: Remarks;
  /** What was imported, and is worth a look. */
  readonly warnings: Remarks;

  constructor(private readonly audience: Audience) {
    this.leftOut = new Remarks(audience);
    this.warnings = new Remarks(audience);
  }

  addProblem(row: number, column: string | null, message: Message): void {
    if (this.problems.length === MOST_PROBLEMS) return;
    this.problems.push({ row, column, reason: wordFor(this.audience, message) });
  }
}
