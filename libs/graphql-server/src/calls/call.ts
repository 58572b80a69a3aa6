import type { IncomingHttpHeaders } from 'node:http';
import type { Dispatcher } from 'undici';
import type { Cancellation } from '../service/cancellation.js';
import type { FailureReason } from './call-failure.js';
import { decompress } from './decompress.js';
import { type JsonResponse, readResponse } from './json-response.js';

export interface CallOptions {
  readonly pool: Dispatcher;
  readonly request: Dispatcher.DispatchOptions;
  readonly timeoutMs: number;
  /** Where to send it again if its socket proves dead. Only a read has one. */
  readonly retryPool: Dispatcher | undefined;
  readonly until: Cancellation | undefined;
  readonly verbatim: ((text: string) => boolean) | undefined;
  readonly onLine: ((line: string) => void) | undefined;
  readonly onAnswer: (response: JsonResponse) => void;
  readonly onFailure: (reason: FailureReason, cause?: unknown) => void;
}

const NEWLINE = 10;
const DEAD_SOCKET_CODES = new Set<unknown>(['UND_ERR_SOCKET', 'ECONNRESET', 'EPIPE']);

/** One request on undici's lowest level, which makes no stream and no promise. It ends once. */
export class Call implements Dispatcher.DispatchHandler {
  readonly #options: CallOptions;
  readonly #chunks: Buffer[] = [];
  #retryPool: Dispatcher | undefined;
  #controller: Dispatcher.DispatchController | undefined;
  #timer: NodeJS.Timeout | undefined;
  #stopListening: (() => void) | undefined;
  #status = 0;
  #headers: IncomingHttpHeaders = {};
  #isOver = false;

  constructor(options: CallOptions) {
    this.#options = options;
    this.#retryPool = options.retryPool;
  }

  send(): void {
    const { pool, request, timeoutMs, until } = this.#options;
    this.#timer = setTimeout(() => this.#giveUp('timeout'), timeoutMs);
    this.#stopListening = until?.onCancel(() => this.#giveUp('cancelled'));
    if (!this.#isOver) pool.dispatch(request, this);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller;
    if (this.#isOver) controller.abort(new Error('The call was given up while it waited.'));
  }

  onResponseStart(_controller: unknown, status: number, headers: IncomingHttpHeaders): void {
    this.#status = status;
    this.#headers = headers;
  }

  onResponseData(_controller: unknown, chunk: Buffer): void {
    const isSplit = this.#isInLines && this.#headers['content-encoding'] === undefined;
    const rest = isSplit ? this.#passLines(chunk) : chunk;
    if (rest.length > 0) this.#chunks.push(rest);
  }

  onResponseEnd(): void {
    if (!this.#end()) return;
    const bytes = this.#takeBytes();
    const encoding = this.#headers['content-encoding'];
    if (encoding === undefined) return this.#read(bytes);
    decompress(bytes, encoding).then(
      (plain) => this.#read(plain),
      (error: Error) => this.#skipBody(error.message),
    );
  }

  onResponseError(_controller: unknown, error: NodeJS.ErrnoException): void {
    const retryPool = this.#retryPool;
    if (retryPool && !this.#isOver && this.#status === 0 && DEAD_SOCKET_CODES.has(error.code)) {
      this.#retryPool = undefined;
      retryPool.dispatch({ ...this.#options.request, reset: true }, this);
    } else if (this.#end()) {
      this.#options.onFailure('unreachable', error);
    }
  }

  #takeBytes(): Buffer {
    const chunks = this.#chunks.splice(0);
    return chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
  }

  get #isInLines(): boolean {
    return this.#options.onLine !== undefined && this.#status === 200;
  }

  /** Hands over each line that ends in these bytes, and gives what follows the last. */
  #passLines(bytes: Buffer): Buffer {
    let start = 0;
    for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      this.#chunks.push(bytes.subarray(start, end));
      this.#options.onLine?.(this.#takeBytes().toString());
    }
    return bytes.subarray(start);
  }

  #read(bytes: Buffer): void {
    const { verbatim, onLine, onAnswer } = this.#options;
    if (this.#isInLines) onLine?.(this.#passLines(bytes).toString());
    const text = this.#isInLines ? '' : bytes.toString();
    const response = readResponse(this.#status, this.#headers, text, verbatim);
    if (response) onAnswer(response);
    else this.#skipBody('The body is not JSON.');
  }

  #skipBody(problem: string): void {
    const status = this.#status;
    if (status >= 300) this.#options.onAnswer({ status, headers: this.#headers, body: undefined });
    else this.#options.onFailure('malformed', new Error(`The status was ${status}. ${problem}`));
  }

  #giveUp(reason: FailureReason): void {
    if (!this.#end()) return;
    this.#controller?.abort(new Error('The call was given up.'));
    this.#options.onFailure(reason);
  }

  /** False if it had ended before. */
  #end(): boolean {
    if (this.#isOver) return false;
    this.#isOver = true;
    clearTimeout(this.#timer);
    this.#stopListening?.();
    return true;
  }
}
