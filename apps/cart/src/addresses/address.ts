import { z } from 'zod';
import { optionalLine, requiredLine } from '../input-rules.js';
import { countryRules, formatRegion, settleRegion } from './places.js';
import { findPostalCode } from './postal-code.js';

export const addressRules = z
  .object({
    name: requiredLine(200),
    line1: requiredLine(200),
    line2: optionalLine(200),
    city: requiredLine(200),
    region: optionalLine(100),
    postalCode: optionalLine(20),
    country: countryRules,
    phone: optionalLine(50),
  })
  .transform(settleRegion)
  .transform((address, context) => {
    const { postalCode: typed, country } = address;
    const postalCode = typed && findPostalCode(typed, country);
    if (postalCode !== undefined) return { ...address, postalCode };
    const message = `is not a postal code of ${country}`;
    context.addIssue({ code: 'custom', path: ['postalCode'], message });
    return z.NEVER;
  });

export type Address = Readonly<z.output<typeof addressRules>>;

/** All but the name and the telephone number, on several lines. */
export function formatAddress(address: Address): string {
  const { line1, line2, city, postalCode, country } = address;
  const town = [city, formatRegion(address), postalCode].filter(Boolean).join(' ');
  return [line1, line2, town, country].filter(Boolean).join('\n');
}
