import {
  type CatalogFile,
  handleKey,
  type ProductDraft,
  toFoldedHandle,
  toHandle,
} from '@pannier/catalog-files';
import { deriveColumns } from '../catalog/derived-columns.js';
import type { Catalog } from '../catalog/tables.js';
import { pairUp, type Matcher } from './pair-up.js';
import { findStoredProducts, type StoredProduct } from './stored-products.js';

/** What a draft and a stored product both have. */
interface Comparable {
  readonly handle?: string | undefined;
  readonly key?: string | null | undefined;
  readonly title: string;
  readonly skus: readonly { readonly code: string | undefined; readonly price: number }[];
}

type ProductMatcher = Matcher<ProductDraft, StoredProduct>;

const BY_HANDLE = [same(({ handle }) => [handle])];

/** Release 0.1.0 made other handles of some titles, and stored handles stay. */
const BY_FOLDED_HANDLE: ProductMatcher[] = [
  {
    incoming: (draft) => `${foldedHandle(draft)} ${draft.title}`,
    stored: ({ handle, title }) => `${handle} ${title}`,
  },
];

/** Rows may share a key, as two with one title and no code do. The closer match is taken first. */
const BY_KEY = [
  same(({ key, title, skus }) => [key, title, skus[0]?.price]),
  same(({ key, title }) => [key, title]),
  same(({ key }) => [key]),
];

/** A title is enough only where neither the codes nor the number of SKUs speak against it. */
const BY_TITLE: ProductMatcher[] = [
  same(({ title, skus }) => [title, skus[0]?.code ?? '', skus.length > 1]),
  { incoming: soleSkuTitle, stored: (stored) => uncoded(stored) && soleSkuTitle(stored) },
  { incoming: (draft) => uncoded(draft) && soleSkuTitle(draft), stored: soleSkuTitle },
  {
    incoming: ({ title, skus }) => (skus.length === 0 ? title : undefined),
    stored: ({ title }) => title,
  },
];

/** Tells which product in the shop each draft is. No two drafts get the same one. */
export class ProductFinder {
  readonly #catalog: Catalog;
  readonly #file: CatalogFile;
  readonly foundIds = new Set<string>();

  constructor(catalog: Catalog, file: CatalogFile) {
    this.#catalog = catalog;
    this.#file = file;
  }

  async find(drafts: readonly ProductDraft[]): Promise<Map<ProductDraft, StoredProduct>> {
    const found = new Map<ProductDraft, StoredProduct>();
    const pair = (
      seekers: readonly ProductDraft[],
      candidates: readonly StoredProduct[],
      matchers: readonly ProductMatcher[],
    ): void => {
      const free = candidates.filter(({ id }) => !this.foundIds.has(id));
      for (const [draft, stored] of pairUp(seekers, free, matchers)) {
        found.set(draft, stored);
        this.foundIds.add(stored.id);
      }
    };

    const handles = drafts.flatMap(({ handle }) => handle ?? []);
    pair(drafts, await findStoredProducts(this.#catalog, 'handle', handles), BY_HANDLE);
    const folded = drafts.filter((draft) => !found.has(draft) && foldedHandle(draft));
    const older = await findStoredProducts(
      this.#catalog,
      'handle',
      folded.flatMap((draft) => foldedHandle(draft) ?? []),
    );
    pair(
      folded,
      older.filter(({ handle }) => !this.#file.hasKey(handleKey(handle))),
      BY_FOLDED_HANDLE,
    );
    const keys = drafts.flatMap(({ key }) => key ?? []);
    pair(drafts, await findStoredProducts(this.#catalog, 'key', keys), BY_KEY);

    const rest = drafts.filter((draft) => draft.handle === undefined && !found.has(draft));
    const namesakes = await findStoredProducts(this.#catalog, 'titleWords', rest.map(titleWords));
    pair(
      rest,
      namesakes.filter((stored) => !this.#isAnotherProduct(stored)),
      BY_TITLE,
    );
    return found;
  }

  /** Whether other rows name it, or its platform knows it by another id and no code links them. */
  #isAnotherProduct(stored: StoredProduct): boolean {
    const key = stored.key ?? '';
    if (this.#file.hasKey(key) || this.#file.hasKey(handleKey(stored.handle))) return true;
    return key.startsWith(`${this.#file.format.name}:`) && uncoded(stored) === true;
  }
}

function same(describe: (product: Comparable) => unknown[]): ProductMatcher {
  const mark = (product: Comparable): string | undefined => {
    const parts = describe(product);
    return parts[0] == null ? undefined : JSON.stringify(parts);
  };
  return { incoming: mark, stored: mark };
}

function foldedHandle({ handle = '' }: ProductDraft): string | undefined {
  return /\P{ASCII}/u.test(handle) && toHandle(handle) === handle
    ? toFoldedHandle(handle)
    : undefined;
}

function soleSkuTitle({ title, skus }: Comparable): string | undefined {
  return skus.length === 1 ? title : undefined;
}

function uncoded({ skus }: Comparable): true | undefined {
  return skus.every(({ code }) => !code) || undefined;
}

function titleWords({ title }: ProductDraft): string {
  return deriveColumns(title, [{ code: '', price: 0, hidden: false }]).title_words;
}
