import type { Heading } from '../formats/format.js';
import type { Field } from '../rows/fields.js';
import { toWords } from '../rules/words.js';

/** What a column that is not read may hold. */
export interface Doubt {
  /** Completes "If it holds …". */
  readonly holds: string;
  /** The first that no other column feeds is the one to advise. */
  readonly fields: readonly Field[];
  /** True when it would take the place of the column that feeds its field now. */
  readonly replaces?: boolean;
}

export const PRICE: Doubt = { holds: 'the price to take', fields: ['price'], replaces: true };
export const STOCK: Doubt = { holds: 'the stock to take', fields: ['stock'], replaces: true };
export const SALE: Doubt = {
  holds: 'what a shopper pays in a sale, and not a percentage or an amount off',
  fields: ['salePrice'],
};
export const ON_SALE: Doubt = { holds: 'whether the sale price applies', fields: ['onSale'] };
const HIDDEN: Doubt = { holds: 'whether a product is off sale', fields: ['hidden'] };
const SHOWN: Doubt = { holds: 'whether a product is shown', fields: ['published', 'status'] };
const AVAILABLE: Doubt = {
  holds: 'whether a product can be bought',
  fields: ['stock', 'published'],
};
const VARIANT: Doubt = { holds: "what tells a product's variants apart", fields: ['option'] };

/** These say too little to count inside a longer header, such as `Tax status`. */
const STATE =
  'status|statut|stato|estado|active|acti[fv]o?|aktiv|att?ivo|live|listed|public|shown?|display';
const PLACE = 'online|web|website|site|shop|store';

/** The first pattern that the header's words match decides. They have no capitals or accents. */
const PATTERNS: readonly (readonly [RegExp, Doubt])[] = [
  [/^new price\b/, PRICE],
  [/^new (?:stock|qty|quantity|count)\b/, STOCK],
  [/\b(?:hide|hidden|invisible|unpublished|unlisted|draft|archived?)\b/, HIDDEN],
  [
    /\b(?:discontinued|inactive|disabled|deleted)\b|^(?:is )?(?:private|sold|sold out|out of stock)$/,
    HIDDEN,
  ],
  [/\b(?:visib|publish(?!er)|publie|publicad|pubblicat|sichtbar|veroffentlicht|zichtbaar)/, SHOWN],
  [/\b(?:for sale|sellable|(?:show|display|listed|sell) (?:on|in|online)\b|enabled?$)/, SHOWN],
  [
    new RegExp(
      `^(?:(?:is|product|item|listing|post|${PLACE}) )*(?:${STATE})(?: y n| yes no| 0 1)?$`,
    ),
    SHOWN,
  ],
  [new RegExp(`^(?:(?:${STATE}) )?(?:is |on |in )(?:${PLACE})$|^(?:(?:${STATE}) )?online$`), SHOWN],
  [/^(?:is )?availab(?:le|ility)(?: online)?$|^stock status$|^is in stock$/, AVAILABLE],
  [
    /\b(?:sale|sales price|discount(?:ed)?|promo(?:tion|tional|cional)?|clearance|markdown|reduced)\b/,
    SALE,
  ],
  [/\b(?:special|offer|deal|now) (?:price|offer)|^(?:special|offer|now)$/, SALE],
  [/\b(?:angebot|aktion|sonderpreis|oferta|offerta|solde)/, SALE],
  [
    /\b(?:variant[se]?|variations?|options?|attributes?|parent|sizes?|colou?rs?|flavou?r|scent)(?:\b|\d)/,
    VARIANT,
  ],
  [/\b(?:taille|couleur|grosse|farbe|talla|tamanho|cor|taglia|colore|maat|kleur)\b/, VARIANT],
];

const HIDING_VALUE = /^(?:draft|hidden|archived|unpublished|unlisted|inactive|disabled)$/i;
const FLAG = /^(?:yes|no|y|n|true|false|0|1)$/i;

export function findDoubt({ header, values }: Heading): Doubt | undefined {
  const words = toWords(header.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')).join(' ');
  const [, doubt] = PATTERNS.find(([pattern]) => pattern.test(words)) ?? [];
  if (doubt === SALE && values.length > 0 && values.every((value) => FLAG.test(value)))
    return ON_SALE;
  return doubt ?? (values.some((value) => HIDING_VALUE.test(value)) ? SHOWN : undefined);
}
