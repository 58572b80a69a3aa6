import type { Format, Heading } from '../formats/format.js';
import { anyFieldFor } from '../formats/known-headers.js';
import { plain } from '../formats/plain.js';
import { ImportError } from '../import-error.js';
import { advise } from '../message.js';
import { looksLikeCode } from '../rows/clean-text.js';
import { isPlainCode } from '../rows/currency-marks.js';
import {
  type Field,
  fieldNamed,
  LIST_FIELDS,
  lookUp,
  optionField,
  PRICE_FIELDS,
} from '../rows/fields.js';
import type { Notation } from '../rows/notation.js';
import { columnName, FIELD_HINT, IGNORE, mapFlag } from './mapping.js';

/** Of two columns that claim one field, the one with the lower rank is read. */
interface Claim {
  readonly heading: Heading;
  readonly field: Field;
  readonly rank: number;
}

/** Says which columns feed each field. */
export function assignColumns(
  format: Format,
  headings: readonly Heading[],
  notation: Notation,
): Map<Field, Heading[]> {
  const claims = preferOwnCurrency(
    headings.flatMap((heading) => claimField(heading, format)),
    notation,
  );
  const fields = new Set(claims.map(({ field }) => field));
  const columns = new Map([...fields].map((field) => [field, settleClaims(field, claims)]));
  const titles = format === plain && !fields.has('title') && findUnnamedTitles(headings);
  return titles ? columns.set('title', [titles]) : columns;
}

function claimField(heading: Heading, format: Format): Claim[] {
  const { key, header, isMapped } = heading;
  const isUsed = (field: Field | undefined): boolean =>
    field !== undefined && field in format.vocabulary;
  const own =
    lookUp(format.vocabulary, key) ??
    lookUp(format.vocabulary, key.replace(/(?<=image|photo|picture|category|url|link)\d+$/, '')) ??
    (format === plain ? undefined : optionField(key));

  if (isMapped) {
    const field = [fieldNamed(key)].find(isUsed) ?? own ?? [anyFieldFor(key)].find(isUsed);
    if (field) return [{ heading, field, rank: 0 }];
    throw new ImportError(
      {
        command:
          `--map gives "${header}" a field that ${format.label} does not have. ` +
          `It has ${Object.keys(format.vocabulary).join(', ')}. ${FIELD_HINT}`,
        form: `The column "${header}" was given a field that ${format.label} does not have.`,
      },
      { columns: [heading.index] },
    );
  }
  if (own) return [{ heading, field: own, rank: own === fieldNamed(key) ? 1 : 2 }];
  // Whatever its header, in whatever language.
  const isCurrency = heading.values.length > 0 && heading.values.every(isPlainCode);
  if (isCurrency && key !== IGNORE && isUsed('currency')) {
    return [{ heading, field: 'currency', rank: 4 + heading.index }];
  }
  const everyday = format.isEdited ? lookUp(plain.vocabulary, key) : undefined;
  return everyday && isUsed(everyday) ? [{ heading, field: everyday, rank: 3 }] : [];
}

/** Unless it is mapped, a column in another currency is read only where the price itself is in one. */
function preferOwnCurrency(claims: readonly Claim[], notation: Notation): Claim[] {
  const isForeign = ({ heading }: Claim): boolean => notation.isForeign(heading.currency);
  const hasOwnPrice = claims.some((claim) => claim.field === 'price' && !isForeign(claim));
  return claims.flatMap((claim) => {
    if (!PRICE_FIELDS.includes(claim.field) || claim.heading.currency === undefined) return claim;
    if (!isForeign(claim)) return { ...claim, rank: claim.rank - 0.5 };
    return hasOwnPrice && !claim.heading.isMapped ? [] : claim;
  });
}

function settleClaims(field: Field, claims: readonly Claim[]): Heading[] {
  const rivals = claims.filter((claim) => claim.field === field);
  if (LIST_FIELDS.includes(field)) return rivals.map(({ heading }) => heading);

  const bestRank = Math.min(...rivals.map(({ rank }) => rank));
  const winners = rivals.filter(({ rank }) => rank === bestRank).map(({ heading }) => heading);
  const [first, second] = winners;
  if (!first || !second) return winners;
  const isAlike = first.header === second.header;
  const remedy =
    isAlike || first.isMapped
      ? `Leave one out, as in ${mapFlag(isAlike ? columnName(second.index) : second.header, IGNORE)}.`
      : `Choose one, as in ${mapFlag(first.header, field)}.`;
  throw new ImportError(
    advise(`The columns "${first.header}" and "${second.header}" could both be the ${field}.`, {
      command: remedy,
      form: 'Leave one of them out.',
    }),
    { columns: winners.map(({ index }) => index) },
  );
}

/** Text under a blank header, in more rows than a note in the margin fills. Codes may stand before it. */
function findUnnamedTitles(headings: readonly Heading[]): Heading | undefined {
  const rowCount = Math.max(...headings.map(({ values }) => values.length));
  const texts = ({ values }: Heading): string[] => values.filter((value) => /\p{L}/u.test(value));
  const [first, second] = headings.filter(
    (heading) => heading.key === '' && texts(heading).length * 2 > rowCount,
  );
  return second && first?.values.every(looksLikeCode) ? second : first;
}
