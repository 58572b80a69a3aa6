import type { Action } from '@pannier/pages';
import { GraphQLError } from 'graphql';

const MESSAGES = new Map<unknown, string>([
  ['OUT_OF_STOCK', 'There is not enough in stock for that quantity.'],
  ['PRICE_CHANGED', 'The total has changed. Please check it, and order again.'],
  ['NOT_FOUND', 'That is no longer available.'],
  ['SERVICE_UNAVAILABLE', 'That cannot be done right now. Please try again in a moment.'],
  ['SUBGRAPH_UNAVAILABLE', 'The shop cannot be reached right now. Please try again in a moment.'],
  ['INTERNAL_SERVER_ERROR', 'Something went wrong on our side. Please try again.'],
]);

/** What stands for a field's path in a message. Any other is shown at its field, as "This". */
const SUBJECTS = new Map([
  ['discountCode', 'This code'],
  ['shippingRateId', 'Your choice of shipping'],
  ['expectedTotal', 'The total'],
  ['quantity', 'The quantity'],
  ['note', 'The note'],
  ['userName', 'The name'],
  ['userMobile', 'The phone number'],
  ['address', 'The address'],
]);

/** The API's errors name ids and paths. This gives plain words, and the name of the form's field. */
export function withPlainErrors(action: Action): Action {
  return async (visit, values) => {
    try {
      return await action(visit, values);
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      const { code, field: path } = error.extensions;
      const field = typeof path === 'string' ? path.split('.').at(-1) : undefined;
      const subject = SUBJECTS.get(field ?? '') ?? 'This';
      const message = MESSAGES.get(code) ?? error.message.replace(`"${String(path)}"`, subject);
      throw new GraphQLError(message, { extensions: { code, field } });
    }
  };
}
