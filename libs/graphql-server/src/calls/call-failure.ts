import { GraphQLError } from 'graphql';

const EXPLANATIONS = {
  timeout: 'did not answer in time',
  unreachable: 'cannot be reached',
  cancelled: 'was not waited for, as the request was cancelled',
  malformed: 'gave an answer that is not JSON',
};

export type FailureReason = keyof typeof EXPLANATIONS;

/** A call that brought no answer. Its message names no address, so a client may read it. */
export class CallFailure extends GraphQLError {
  constructor(
    serviceName: string,
    readonly reason: FailureReason,
  ) {
    super(`The ${serviceName} service ${EXPLANATIONS[reason]}.`, {
      extensions: { code: 'SUBGRAPH_UNAVAILABLE' },
    });
  }
}
