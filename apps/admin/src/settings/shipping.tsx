import type { ReactNode } from 'react';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { useApi } from '../api/use-api.js';
import { useMoney } from '../format/format.js';
import { Chips } from '../forms/chips.js';
import { AmountInput, TextInput } from '../forms/inputs.js';
import {
  DeleteShippingRateDocument,
  SaveShippingRateDocument,
  type ShippingRateInput,
  ShippingRatesDocument,
} from '../generated/operations.js';
import { Card } from '../layout/page.js';
import { Table } from '../lists/table.js';
import { countries, countryName } from './countries.js';
import { AddButton, type Editor, RowButtons } from './editor.js';

const editor: Editor<ShippingRateInput> = {
  noun: 'shipping rate',
  blank: { name: '', price: 0, countries: [], minSubTotal: null, maxSubTotal: null },
  fields: (
    <>
      <TextInput source="name" label="Name" required />
      <AmountInput source="price" label="Price" required />
      <Chips
        source="countries"
        label="Countries"
        hint="None means everywhere."
        choices={countries}
      />
      <div className="fields">
        <AmountInput source="minSubTotal" label="For orders from" />
        <AmountInput source="maxSubTotal" label="For orders up to" />
      </div>
    </>
  ),
  save: (input) => request(SaveShippingRateDocument, { input }),
  deletion: DeleteShippingRateDocument,
  warning: 'Orders keep their copy of it.',
};

export function Shipping(): ReactNode {
  const money = useMoney();
  return (
    <Card title="Shipping rates" actions={<AddButton {...editor} />}>
      <Table
        rows={found(useApi(ShippingRatesDocument, {}).shippingRates)}
        empty="Without a rate, the shop ships everywhere for nothing."
        columns={{
          Name: ({ name }) => name,
          Price: ({ price }) => money(price),
          Countries: (rate) => rate.countries.map(countryName).join(', ') || 'Everywhere',
          'For orders': ({ minSubTotal: least, maxSubTotal: most }) =>
            [least !== null && `from ${money(least)}`, most !== null && `up to ${money(most)}`]
              .filter(Boolean)
              .join(' ') || 'All',
          Actions: (rate) => <RowButtons editor={editor} name={rate.name} record={rate} />,
        }}
      />
    </Card>
  );
}
