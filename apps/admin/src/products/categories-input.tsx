import type { ReactNode } from 'react';
import { useController } from 'react-hook-form';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { Chips } from '../forms/chips.js';
import { FormDialog } from '../forms/form-dialog.js';
import { categoryEditor } from '../settings/categories.js';
import type { Draft } from './draft.js';
import { useCategories } from './use-categories.js';
import { SaveCategoryDocument } from '../generated/operations.js';

export function CategoriesInput(): ReactNode {
  const { field } = useController<Draft, 'categoryIds'>({ name: 'categoryIds' });
  return (
    <>
      <Chips source="categoryIds" label="Categories" choices={useCategories()} />
      <FormDialog
        label="New category"
        title="New category"
        values={categoryEditor.blank}
        save={async (input) => {
          const { id } = found((await request(SaveCategoryDocument, { input })).saveCategory);
          field.onChange([...field.value, id]);
        }}
      >
        {categoryEditor.fields}
      </FormDialog>
    </>
  );
}
