export type DecimalMark = '.' | ',';

/** A number as a person wrote it. */
export interface WrittenNumber {
  /** Its plain form (`-1299.5`) under each decimal mark with which it makes sense. */
  readonly readings: Readonly<Record<DecimalMark, string | undefined>>;
  /** The currency sign or code beside it, or an empty string. */
  readonly currency: string;
}

const LONGEST_NUMBER = 60;

/** Nearly every number in a large export is like `12` or `12.50`, and can skip the full grammar. */
const COMMONEST = /^\d{1,15}(?:\.\d\d?)?$/;

const PARTS = new RegExp(
  [
    /^(?<sign>[+-]?) ?/,
    /(?<before>\p{L}+\.|[\p{L}\p{Sc}]*(?: \p{Sc})?) ?/u,
    /(?<lateSign>[+-]?)/,
    /(?<digits>[.,]\d+|\d(?:[\d.,' ]*\d)?[.,]?)/,
    /(?<exponent>e[+-]?\d{1,3})? ?/,
    /(?<after>[\p{L}\p{Sc}][\p{L}\p{Sc}. ]*)?$/u,
  ]
    .map(({ source }) => source)
    .join(''),
  'iu',
);

/** Groups of three, or India's groups of two before the last. */
const SHAPES = {
  '.': /^(\d*|[1-9]\d{0,2}([, '])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}([. '])\d{3}(?:\2\d{3})*)(?:,(\d*))?$/,
};

const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'));

/** Cents and pence are left out on purpose: `99¢` is not 99. */
const CURRENCY_SIGN =
  /^(?:[a-z]{0,3}(?!¢)\p{Sc}[a-z]{0,3}|kr|zł|kč|ft|lei|лв|руб|р|грн|tl|s?fr|rs|rp|rm|r|円|元|원|đ|euros?|dollars?)$/iu;

/** Gives undefined for a text that is not a number under either mark. */
export function parseWrittenNumber(text: string): WrittenNumber | undefined {
  if (COMMONEST.test(text)) {
    return { readings: { '.': text, ',': text.includes('.') ? undefined : text }, currency: '' };
  }
  const parts = text.length <= LONGEST_NUMBER ? PARTS.exec(simplify(text))?.groups : undefined;
  if (!parts) return undefined;
  const { sign = '', before = '', lateSign = '', digits = '', exponent = '', after = '' } = parts;
  const labels = [before, after].map((label) => label.replace(/[. ]/g, '')).filter(Boolean);
  if (!labels.every(isCurrency) || (sign && lateSign)) return undefined;

  const read = (mark: DecimalMark): string | undefined => {
    const [shape, whole = '', separator, fraction] = SHAPES[mark].exec(digits) ?? [];
    if (shape === undefined || (separator && exponent)) return undefined;
    const size = `${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
    return `${sign === '-' || lateSign === '-' ? '-' : ''}${withoutNoise(size)}`;
  };
  const readings = { '.': read('.'), ',': read(',') };
  return (readings['.'] ?? readings[',']) ? { readings, currency: labels.at(-1) ?? '' } : undefined;
}

/** The mark that a number proves its file to use: `12,50` proves one, `1,299` and `12` none. */
export function provenMark({ readings }: WrittenNumber): DecimalMark | undefined {
  if (readings[','] === undefined) return '.';
  return readings['.'] === undefined ? ',' : undefined;
}

function simplify(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .replace(/[−–—]/g, '-')
    .replace(/’/g, "'")
    .replace(/(?<=\d[.,])-+/, '00');
}

/** A script that computed a price leaves `19.989999999999998` for 19.99. */
function withoutNoise(size: string): string {
  return /\.\d{10}/.test(size) ? String(Number(Number(size).toPrecision(15))) : size;
}

export function isCurrency(label: string): boolean {
  return CURRENCY_SIGN.test(label) || isCurrencyCode(label);
}

export function isCurrencyCode(text: string): boolean {
  return CURRENCY_CODES.has(text.toUpperCase());
}
