import { type FieldValues, get } from 'react-hook-form';
import { ApiError } from '../api/api-error.js';
import { inWords } from './messages.js';

/** A message for each field, by its name in the form. */
export type FieldErrors = ReadonlyMap<string, string>;

/** Why a form was not saved. */
export class SaveError extends Error {
  readonly fields: FieldErrors;
  /** What the owner must tick before the form is sent again, so that no second click does it. */
  readonly consent: string | undefined;

  constructor(message: string, fields: FieldErrors = new Map(), consent?: string) {
    super(message);
    this.fields = fields;
    this.consent = consent;
  }
}

export function refuseFields(...fields: [name: string, message: string][]): SaveError {
  return new SaveError('Nothing was saved. See the marked field.', new Map(fields));
}

/** `input.skus[0].price` is the field `skus.0.price`, and `input.countries[2]` is `countries`. */
export function toSaveError(error: Error, values: FieldValues): SaveError {
  if (error instanceof SaveError) return error;
  const path = (error instanceof ApiError && error.field) || '';
  const name = path.replace(/^\w+\.|\[\d+\]$/g, '').replace(/\[(\d+)\]/g, '.$1');
  const message = inWords(error.message);
  return get(values, name) === undefined ? new SaveError(message) : refuseFields([name, message]);
}

/** For a save that adds something, which a blind second try could add twice. */
export function guardAgainstRepeat(error: ApiError): never {
  if (!error.isOutcomeUnknown) throw error;
  const message = 'The shop did not answer, so this may have been saved. Look in another tab.';
  throw new SaveError(message, undefined, 'It is not there. Send it again.');
}
