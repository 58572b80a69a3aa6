import type { Heading } from '../formats/format.js';
import { ImportError } from '../import-error.js';
import { type Field, LIST_FIELDS } from '../rows/fields.js';
import type { Notation } from '../rows/notation.js';
import { toWords } from '../rules/words.js';
import type { Layout } from './layout.js';
import { IGNORE, mapFlag } from './mapping.js';

interface Doubt {
  /** Matches the header's words, in lower case and without accents. */
  readonly words: RegExp;
  /** Completes "If it holds …". */
  readonly holds: string;
  /** The first that no other column feeds is the one to advise. */
  readonly fields: readonly Field[];
}

const SHOWN = { holds: 'whether a product is shown', fields: ['published', 'status'] } as const;

const DOUBTS: readonly Doubt[] = [
  {
    words:
      /\b(?:hid(?:e|den)|invisible|unpublished|unlisted|draft|archived?|discontinued|inactive|disabled|deleted)\b|^(?:is )?private$/,
    holds: 'whether a product is hidden',
    fields: ['hidden'],
  },
  {
    words: /\b(?:visib|publish(?!er)|publie|publicad|pubblicat|sichtbar|veroffentlicht|zichtbaar)/,
    ...SHOWN,
  },
  {
    words: /\b(?:for sale|sellable|(?:show|display|listed|sell) (?:on|in|online)|enabled?$)/,
    ...SHOWN,
  },
  {
    words:
      /^(?:(?:is|on|product|item|listing|post|web|website|site|shop|store) )*(?:status|statut|stato|estado|active|acti[fv]o?|aktiv|at+ivo|live|online|listed|public|show|display|web|website)(?: on| in| web| website| site| shop| store| online| y n| yes no| 0 1)*$/,
    ...SHOWN,
  },
  {
    words: /^(?:is )?availab(?:le|ility)(?: online)?$/,
    holds: 'whether a product can be bought',
    fields: ['stock', 'published'],
  },
  {
    words:
      /\b(?:sale|sales price|saleprice|discount|promo|clearance|markdown|reduced|angebot|aktion|oferta|offerta|solde)(?:ed|s?preis|tion|tional|cional)?\b|\b(?:special|offer|deal|now|new) price|^(?:special|offer|now)$/,
    holds: 'what a shopper pays in a sale',
    fields: ['salePrice'],
  },
  {
    words:
      /\b(?:variants?|variante|variations?|options?|attributes?|parent|sizes?|colou?rs?|flavou?r|scent|taille|couleur|grosse|farbe|talla|tamanho|cor|taglia|colore|maat|kleur)(?:\b|\d)/,
    holds: "what tells a product's variants apart, such as their size",
    fields: ['option'],
  },
];

const HIDING_VALUE = /^(?:draft|hidden|archived|unpublished|unlisted|inactive|disabled)$/i;

/**
 * In a sheet whose columns could be anything, one that is passed over must not be what hides a
 * product, lowers its price or makes it a variant.
 */
export function refuseDoubtfulColumns(
  filled: readonly Heading[],
  layout: Layout,
  notation: Notation,
): void {
  const { format, columns, kind, optionNumbers } = layout;
  const isUnsure =
    format.name === 'woocommerce' && !columns.has('type') && optionNumbers.length === 0;
  if (format.name !== 'plain' && !isUnsure) return;

  const isFree = (field: Field): boolean => LIST_FIELDS.includes(field) || !columns.has(field);
  const lines = filled.flatMap((heading) => {
    const doubt = findDoubt(heading);
    const isSale = doubt?.fields.includes('salePrice');
    if (!doubt || (kind === 'update' && !(isSale && columns.has('price')))) return [];
    if (isSale && columns.has('salePrice') && notation.isForeign(heading.currency)) return [];
    const { header, currency } = heading;
    const field = notation.isForeign(currency) ? undefined : doubt.fields.find(isFree);
    return field
      ? `  "${header}": if it holds ${doubt.holds}, pass ${mapFlag(header, field)}; if not, ${mapFlag(header, IGNORE)}.`
      : `  "${header}" may hold ${doubt.holds}. To import without it, pass ${mapFlag(header, IGNORE)}.`;
  });
  if (lines.length > 0) {
    throw new ImportError(
      ['These columns would not be read, and may change what is for sale:', ...lines].join('\n'),
    );
  }
}

function findDoubt({ header, values }: Heading): Omit<Doubt, 'words'> | undefined {
  const words = toWords(header.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')).join(' ');
  const named = DOUBTS.find((doubt) => doubt.words.test(words));
  return named ?? (values.some((value) => HIDING_VALUE.test(value)) ? SHOWN : undefined);
}
