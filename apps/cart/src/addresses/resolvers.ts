import { postcodeValidatorExistsForCountry } from 'postcode-validator';
import type { Resolvers } from '../generated/resolvers.js';
import { formatAddress } from './address.js';

export const resolvers = {
  Address: { formatted: (address) => formatAddress(address) },
  Country: { usesPostalCodes: ({ code }) => postcodeValidatorExistsForCountry(code) },
} satisfies Resolvers;
