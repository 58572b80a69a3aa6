import { iso31661 } from 'iso-3166';
import type { Choice } from '../forms/inputs.js';

const names = new Intl.DisplayNames('en', { type: 'region' });

export function countryName(code: string): string {
  return names.of(code) ?? code;
}

/** Kosovo too, as in the API. */
export const countries = [...iso31661.map(({ alpha2 }) => alpha2), 'XK']
  .map((code): Choice => [code, countryName(code)])
  .sort(([, one], [, other]) => one.localeCompare(other));
