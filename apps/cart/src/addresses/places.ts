import { iso31661, iso31662, type ISO31662Entry } from 'iso-3166';
import { z } from 'zod';

export interface Place {
  readonly country: string | null;
  /** The part of an ISO 3166-2 code after the hyphen. */
  readonly region: string | null;
}

export interface NamedCode {
  readonly code: string;
  readonly name: string;
}

export interface Country extends NamedCode {
  readonly regions: readonly NamedCode[];
}

// The post also knows Kosovo and the states of American military mail, which ISO does not.
const countryCodes = new Set([...iso31661.map(({ alpha2 }) => alpha2), 'XK']);
const military = Object.entries({ AA: 'Americas', AE: 'Europe', AP: 'Pacific' }).map(
  ([code, name]) => ({ code: `US-${code}`, name: `Armed Forces ${name}`, parent: 'US' }),
);
const subdivisions = new Map([...iso31662, ...military].map((entry) => [entry.code, entry]));
const parents = new Set(iso31662.map(({ parent }) => parent));
const regionLists = new Map<string, readonly NamedCode[]>();
let countries: readonly NamedCode[] | undefined;

export const countryRules = z
  .string()
  .transform(fold)
  .refine((code) => countryCodes.has(code), 'is not a country code of ISO 3166-1, such as US');

/** A zod transform: `region` may be a code, with or without its country, or a name. */
export function settleRegion<Given extends Place>(place: Given, context: z.RefinementCtx): Given {
  const { country, region } = place;
  if (region === null) return place;
  const typed = fold(region);
  const all = subdivisionsOf(country);
  const named = all.filter(({ name }) => fold(name) === typed);
  const entry =
    all.find(({ code }) => code.slice(3) === typed || fold(code) === typed) ??
    named.find(({ code }) => !parents.has(code)) ??
    named[0];
  if (entry) return { ...place, region: entry.code.slice(3) };

  const message = country ? `is not the code or name of a region of ${country}` : 'needs a country';
  context.addIssue({ code: 'custom', path: ['region'], message });
  return z.NEVER;
}

/** Some regions lie in others, as the province of Las Palmas does in the Canary Islands. */
export function liesIn({ country, region }: Place, area: Place): boolean {
  if (country !== area.country) return false;
  let entry = subdivisions.get(`${country}-${region}`);
  while (entry && entry.code.slice(3) !== area.region) entry = subdivisions.get(entry.parent);
  return area.region === null || entry !== undefined;
}

/** With their everyday English names, and in the order of those. */
export function listCountries(): readonly NamedCode[] {
  if (countries) return countries;
  const names = new Intl.DisplayNames('en', { type: 'region' });
  const all = [...countryCodes].map((code) => ({ code, name: names.of(code) ?? code }));
  return (countries = all.sort(byName));
}

/** Only the smallest ones, so that an address meets every tax that it should. */
export function listRegions(country: string): readonly NamedCode[] {
  const regions =
    regionLists.get(country) ??
    subdivisionsOf(country)
      .filter(({ code }) => !parents.has(code))
      .map(({ code, name }) => ({ code: code.slice(3), name }))
      .sort(byName);
  regionLists.set(country, regions);
  return regions;
}

/** As an envelope has it: a code that is a number means nothing there. */
export function formatRegion({ country, region }: Place): string | null {
  return /\d/.test(region ?? '')
    ? (subdivisions.get(`${country}-${region}`)?.name ?? null)
    : region;
}

/** Lays a change over a stored place. A region does not follow into another country. */
export function movePlace(stored: Partial<Place>, given: Partial<Place>): object {
  const isMoved = given.country !== undefined && fold(given.country ?? '') !== stored.country;
  return { ...stored, ...(isMoved && { region: null }), ...given };
}

function subdivisionsOf(country: string | null): ISO31662Entry[] {
  const prefix = `${country}-`;
  return [...subdivisions.values()].filter(({ code }) => code.startsWith(prefix));
}

function byName(one: NamedCode, other: NamedCode): number {
  return one.name.localeCompare(other.name, 'en');
}

/** Forgives case, spaces, punctuation, accents and full-width letters. */
function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\s\p{M}\p{P}]/gu, '')
    .toUpperCase();
}
