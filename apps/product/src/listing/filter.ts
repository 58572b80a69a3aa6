import { bounds, type OptionPair } from '@pannier/catalog-files';
import { refuseField } from '@pannier/graphql-server';
import type { Amount } from '@pannier/money';
import type { Search } from '../search/query.js';

/** Which products are in a list, apart from its category. */
export interface ListFilter {
  readonly includeHidden: boolean;
  /** Whether the list also has the products of the categories below its own. */
  readonly includeChildren: boolean;
  readonly search: Search | undefined;
  readonly offer: Offer | undefined;
  /** For each key, its alternatives. The SKU that has them must also meet `offer`. */
  readonly options: readonly Choice[];
}

export interface Offer {
  readonly minPrice: Amount;
  readonly maxPrice: Amount;
  readonly available: readonly boolean[];
}

export interface Choice {
  readonly key: string;
  readonly values: readonly string[];
}

export interface ProductFilter {
  readonly minPrice?: Amount | null;
  readonly maxPrice?: Amount | null;
  readonly available?: boolean | null;
  readonly options?: readonly OptionPair[] | null;
}

const mostOptions = 250;

export function readFilter(given?: ProductFilter | null): Pick<ListFilter, 'offer' | 'options'> {
  const { minPrice, maxPrice, available, options } = given ?? {};
  const offer = {
    minPrice: minPrice ?? 0,
    maxPrice: maxPrice ?? Number.MAX_SAFE_INTEGER,
    available: available == null ? [false, true] : [available],
  };
  return {
    offer: (minPrice ?? maxPrice ?? available) == null ? undefined : offer,
    options: readChoices(options ?? []),
  };
}

/** Whether the list has fewer products than its shop or its categories. */
export function isNarrowed({ search, offer, options }: ListFilter): boolean {
  return search !== undefined || offer !== undefined || options.length > 0;
}

function readChoices(pairs: readonly OptionPair[]): Choice[] {
  const keys = [...new Set(pairs.map(({ key }) => key))];
  if (pairs.length > mostOptions || keys.length > bounds.optionsPerSku) {
    const problem = `has more than ${mostOptions} items or ${bounds.optionsPerSku} keys`;
    throw refuseField('filter.options', problem);
  }
  return keys.map((key) => ({
    key,
    values: [...new Set(pairs.filter((pair) => pair.key === key).map(({ value }) => value))],
  }));
}
