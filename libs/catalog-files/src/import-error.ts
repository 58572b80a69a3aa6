import { type Message, wordFor } from './message.js';

/** One way to decode a file, and a part of a line as it then reads. */
export interface EncodingChoice {
  readonly name: string;
  readonly sample: string;
}

interface Details extends ErrorOptions {
  readonly columns?: readonly number[];
  readonly encodings?: readonly EncodingChoice[];
}

/** A file, or an option, with which no row can be read. The message says what to change. */
export class ImportError extends Error {
  override readonly name = 'ImportError';
  /** The message without the command's flags. */
  readonly formMessage: string;
  /** The places, from 0, of the columns that are in doubt. */
  readonly columns: readonly number[];
  /** What to choose from, when the encoding is in doubt. */
  readonly encodings: readonly EncodingChoice[];

  constructor(message: Message, { columns = [], encodings = [], ...options }: Details = {}) {
    super(wordFor('command', message), options);
    this.formMessage = wordFor('form', message);
    this.columns = columns;
    this.encodings = encodings;
  }
}
