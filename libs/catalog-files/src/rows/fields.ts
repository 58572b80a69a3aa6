/** What a column can mean. These are the names that `--map` takes. */
export const NAMED_FIELDS = [
  'title',
  'price',
  'sku',
  'stock',
  'category',
  'description',
  'image',
  'compareAtPrice',
  'salePrice',
  'published',
  'hidden',
  'handle',
  'option',
  'id',
  'type',
  'parent',
  'inStock',
  'backorders',
  'shortDescription',
  'visibility',
  'saleStarts',
  'saleEnds',
  'status',
  'tracker',
  'standardCategory',
  'extraCategories',
  'imagePosition',
  'skuImage',
  'skuHidden',
  'surcharge',
  'discountMode',
  'discount',
  'currency',
  'onSale',
  'skuName',
  'skuOptions',
  'optionLabels',
  'storeView',
  'defaultTracker',
  'defaultBackorders',
  'isThumbnail',
  'location',
  'available',
  'newStock',
  'locationStock',
] as const;

export type NamedField = (typeof NAMED_FIELDS)[number];
export type Field = NamedField | `option${number}${'Name' | 'Value'}`;

/** Fields that several columns may feed, as `Image 1` and `Image 2` do. */
export const LIST_FIELDS: readonly Field[] = [
  'image',
  'category',
  'option',
  'optionLabels',
  'newStock',
  'locationStock',
];

export const PRICE_FIELDS: readonly Field[] = ['price', 'compareAtPrice', 'salePrice'];

/** Fields whose cells show which decimal mark a file uses. */
export const NUMBER_FIELDS: readonly Field[] = [
  ...PRICE_FIELDS,
  'surcharge',
  'discount',
  'stock',
  'available',
  'newStock',
  'locationStock',
];

/** The headers that mean each field, as `headerKey` gives them. */
export type Vocabulary = Readonly<Partial<Record<NamedField, readonly (string | RegExp)[]>>>;

/** `Option2 Name`, `Option Name 2`, `Attribute 2 value(s)` and `productOptionChoices2` are alike. */
const OPTION_HEADERS = [
  /^(?:option|attribute|variation)(?<number>\d+)(?:(?<name>name)|values?)$/,
  /^(?:product)?option(?:(?<name>name)|value|description|choices)(?<number>\d+)$/,
  // Etsy's, in French and German.
  /^(?:(?<name>nomvariation|variationsname)|valeursvariation|variationswerte?)(?<number>\d+)$/,
];

export function optionField(key: string): Field | undefined {
  const parts = OPTION_HEADERS.map((pattern) => pattern.exec(key)?.groups).find(Boolean);
  return parts && `option${Number(parts['number'])}${parts['name'] ? 'Name' : 'Value'}`;
}

export function lookUp(vocabulary: Vocabulary, key: string): NamedField | undefined {
  return NAMED_FIELDS.find((field) =>
    vocabulary[field]?.some((name) => (typeof name === 'string' ? name === key : name.test(key))),
  );
}

export function fieldNamed(key: string): NamedField | undefined {
  return NAMED_FIELDS.find((field) => field.toLowerCase() === key);
}
