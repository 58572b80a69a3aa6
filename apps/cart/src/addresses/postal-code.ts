import { postcodeValidator, postcodeValidatorExistsForCountry } from 'postcode-validator';

/** In everyday use, but refused by the library. */
const otherFormats: Record<string, RegExp> = {
  AR: /^\d{4}$/,
  EG: /^\d{7}$/,
  KH: /^\d{6}$/,
  KZ: /^[A-Z]\d\d[A-Z]\d[A-Z]\d$/,
  NI: /^\d{5}$/,
  PY: /^\d{6}$/,
  SA: /^\d{5}-\d{4}$/,
  SV: /^\d{4}$/,
};

/** How many characters follow the space, where the library takes a code without it too. */
const tailLengths: Record<string, number> = { CA: 3, GB: 3, IE: 4, NL: 2 };

/**
 * The first spelling that fits the country: as typed, closed up, with one space or hyphen, or
 * without the country's code before it.
 */
export function findPostalCode(typed: string, country: string): string | undefined {
  const tidy = typed.normalize('NFKC').toUpperCase().replace(/\s+/g, ' ');
  if (!postcodeValidatorExistsForCountry(country)) return tidy;
  const bare = tidy.replace(/[ .〒ー\p{Dash}]/gu, '');
  const partAt = (at: number, gap: string): string => bare.slice(0, at) + gap + bare.slice(at);
  const tail = tailLengths[country];
  const spellings = [
    tail ? partAt(-tail, ' ') : tidy,
    bare,
    ...[...bare.slice(1)].flatMap((_, at) => [partAt(at + 1, ' '), partAt(at + 1, '-')]),
    bare.replace(new RegExp(`^${country}`), ''),
  ];
  return spellings.find(
    (code) =>
      code !== '' && (postcodeValidator(code, country) || otherFormats[country]?.test(code)),
  );
}
