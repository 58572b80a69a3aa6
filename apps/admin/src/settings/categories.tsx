import type { ReactNode } from 'react';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { useApi } from '../api/use-api.js';
import { TextInput } from '../forms/inputs.js';
import {
  CategoriesDocument,
  type CategoryInput,
  DeleteCategoryDocument,
  SaveCategoryDocument,
} from '../generated/operations.js';
import { Card } from '../layout/page.js';
import { Table } from '../lists/table.js';
import { AddButton, type Editor, RowButtons } from './editor.js';

export const categoryEditor: Editor<CategoryInput> = {
  noun: 'category',
  blank: { name: '' },
  fields: <TextInput source="name" label="Name" hint="Toys > Wood lies inside Toys." required />,
  save: (input) => request(SaveCategoryDocument, { input }),
  deletion: DeleteCategoryDocument,
  warning: 'Its products stay in the shop.',
};

export function Categories(): ReactNode {
  return (
    <Card title="Categories" actions={<AddButton {...categoryEditor} />}>
      <Table
        rows={found(useApi(CategoriesDocument, {}).categories)}
        empty="There is no category."
        columns={{
          Name: ({ name }) => name,
          Actions: (category) => (
            <RowButtons editor={categoryEditor} name={category.name} record={category} />
          ),
        }}
      />
    </Card>
  );
}
