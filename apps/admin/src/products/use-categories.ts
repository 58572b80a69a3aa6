import { found } from '../api/api-error.js';
import { useApi } from '../api/use-api.js';
import type { Choice } from '../forms/inputs.js';
import { CategoriesDocument } from '../generated/operations.js';

export function useCategories(): Choice[] {
  return found(useApi(CategoriesDocument, {}).categories).map(({ id, name }) => [id, name]);
}
