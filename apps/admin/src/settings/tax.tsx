import type { ReactNode } from 'react';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { useApi } from '../api/use-api.js';
import { Checkbox, NumberInput, Select, TextInput } from '../forms/inputs.js';
import {
  DeleteTaxRateDocument,
  SaveTaxRateDocument,
  type TaxRateInput,
  TaxRatesDocument,
} from '../generated/operations.js';
import { Card } from '../layout/page.js';
import { Table } from '../lists/table.js';
import { countries, countryName } from './countries.js';
import { AddButton, type Editor, RowButtons } from './editor.js';

const editor: Editor<TaxRateInput> = {
  noun: 'tax rate',
  blank: {
    name: '',
    percent: 0,
    country: '',
    region: null,
    taxClass: 'standard',
    onShipping: false,
  },
  fields: (
    <>
      <TextInput source="name" label="Name" required />
      <NumberInput source="percent" label="Percent" decimals={4} required />
      <Select source="country" label="Country" choices={[['', ''], ...countries]} required />
      <TextInput source="region" label="State or province" hint="Empty means the whole country." />
      <TextInput source="taxClass" label="Tax class" hint="It taxes the products of this class." />
      <Checkbox source="onShipping" label="Also tax the shipping" />
    </>
  ),
  save: (input) => request(SaveTaxRateDocument, { input }),
  deletion: DeleteTaxRateDocument,
  warning: 'Orders keep their tax.',
};

export function Tax(): ReactNode {
  return (
    <Card title="Tax rates" actions={<AddButton {...editor} />}>
      <Table
        rows={found(useApi(TaxRatesDocument, {}).taxRates)}
        empty="Without a rate, no tax is charged."
        columns={{
          Name: ({ name }) => name,
          Percent: ({ percent }) => `${percent}%`,
          Where: ({ country, region }) => countryName(country) + (region ? `, ${region}` : ''),
          On: ({ taxClass, onShipping }) =>
            `${taxClass} products${onShipping ? ' and shipping' : ''}`,
          Actions: (rate) => <RowButtons editor={editor} name={rate.name} record={rate} />,
        }}
      />
    </Card>
  );
}
