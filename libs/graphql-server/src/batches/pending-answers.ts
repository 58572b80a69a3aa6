import { CallFailure } from '../calls/call-failure.js';
import type { JsonRequest } from '../calls/json-client.js';
import { type JsonResponse, readResponse } from '../calls/json-response.js';
import { Cancellation } from '../service/cancellation.js';
import { readAnswer } from './format.js';

interface Pending {
  readonly request: JsonRequest;
  readonly resolve: (response: JsonResponse | Promise<JsonResponse>) => void;
  readonly reject: (error: unknown) => void;
  stopListening?: () => void;
}

/** The requests of one batch that still wait. It is cancelled when only those who left are open. */
export class PendingAnswers extends Cancellation {
  readonly responses: Promise<JsonResponse>[];
  readonly #serviceName: string;
  readonly #pending = new Map<number, Pending>();
  #hasLeaver = false;
  hasAnswered = false;

  constructor(serviceName: string, requests: readonly JsonRequest[]) {
    super();
    this.#serviceName = serviceName;
    this.responses = requests.map(
      (request, index) =>
        new Promise((resolve, reject) => this.#pending.set(index, { request, resolve, reject })),
    );
    for (const [index, pending] of this.#pending) {
      const { isRead, caller, until = caller } = pending.request;
      if (isRead) pending.stopListening = until?.onCancel(() => this.#leave(index));
    }
  }

  get size(): number {
    return this.#pending.size;
  }

  /** Takes a line of the reply. */
  answer(line: string): void {
    const answer = readAnswer(line);
    const pending = answer && this.#take(answer.index);
    if (!pending) return;
    this.hasAnswered = true;
    const response = readResponse(answer.status, {}, answer.text, pending.request.verbatim);
    if (response) pending.resolve(response);
    else pending.reject(new CallFailure(this.#serviceName, 'malformed'));
    if (this.#hasLeaver && this.size === 0) this.cancel();
  }

  takeRest(): Pending[] {
    return [...this.#pending.keys()].map((index) => this.#take(index) as Pending);
  }

  #leave(index: number): void {
    this.#hasLeaver = true;
    this.#take(index)?.reject(new CallFailure(this.#serviceName, 'cancelled'));
    if (this.size === 0) this.cancel();
  }

  #take(index: number): Pending | undefined {
    const pending = this.#pending.get(index);
    this.#pending.delete(index);
    pending?.stopListening?.();
    return pending;
  }
}
