interface Details {
  status?: number;
  type?: 'invalid_request_error' | 'idempotency_error' | 'api_error';
  code?: string;
  param?: string;
}

export interface Answer {
  readonly status: number;
  readonly body: object;
  readonly headers?: Record<string, string>;
}

/** A refusal, in the form of Stripe's. */
export class ApiError extends Error {
  readonly answer: Answer;

  constructor(message: string, { status = 400, ...details }: Details = {}) {
    super(message);
    this.answer = {
      status,
      body: { error: { type: 'invalid_request_error', message, ...details } },
    };
  }
}
