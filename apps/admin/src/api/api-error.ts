/** A refusal or a failure, in words for the owner. */
export class ApiError extends Error {
  readonly code: string | undefined;
  /** The argument at fault, such as `input.skus[0].price`. */
  readonly field: string | undefined;
  /** The token's own shop, when the request was for another. */
  readonly tokenShop: string | undefined;

  constructor(message: string, { code, field, tokenShop }: Partial<ApiError> = {}) {
    super(message);
    this.code = code;
    this.field = field;
    this.tokenShop = tokenShop;
  }

  /** The answer was lost, so a mutation may have been made all the same. */
  get isOutcomeUnknown(): boolean {
    return [undefined, 'SUBGRAPH_UNAVAILABLE', 'INTERNAL_SERVER_ERROR'].includes(this.code);
  }
}

/** Throws the first error in the body of a GraphQL or REST answer. */
export function throwErrors(body: unknown): void {
  const { errors } = body as { errors?: { message: string; extensions?: object }[] };
  if (errors?.[0]) throw new ApiError(errors[0].message, errors[0].extensions);
}

/** For a field that is null only beside an error, or when its id is unknown. */
export function found<Value>(value: Value | null | undefined): Value {
  if (value != null) return value;
  throw new ApiError('This does not exist, or was deleted.', { code: 'NOT_FOUND' });
}
