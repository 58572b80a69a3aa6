/** On a reply, the offer to take batches at this path. The reply to a batch has it too. */
export const BATCH_HEADER = 'x-pannier-batch';

/** A JSON list of `BatchedRequest`. A server that does not know this type runs none of them. */
export const BATCH_TYPE = 'application/vnd.pannier.batch+json';

/** A line for each request, in the order in which they finish. */
export const ANSWERS_TYPE = 'application/x-ndjson';

export const MAX_BATCH_SIZE = 100;

export interface BatchedRequest {
  /** Their names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: unknown;
}

export interface BatchedAnswer {
  /** The place of its request in the batch, from 0. */
  readonly index: number;
  readonly status: number;
  /** The body, as JSON on one line. */
  readonly text: string;
}

const ANSWER_START = /^\[\s*(\d+)\s*,\s*(\d+)\s*,/;

export function writeAnswer({ index, status, text }: BatchedAnswer): string {
  return `[${index},${status},${text}]\n`;
}

/** The body is left as text, since a gateway may pass it on unparsed. */
export function readAnswer(line: string): BatchedAnswer | undefined {
  const [start, index, status] = ANSWER_START.exec(line) ?? [];
  if (start === undefined) return undefined;
  const text = line.slice(start.length, line.lastIndexOf(']'));
  return { index: Number(index), status: Number(status), text };
}
