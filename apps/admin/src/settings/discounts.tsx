import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { formatTime, useMoney } from '../format/format.js';
import { AmountInput, Checkbox, NumberInput, TextInput, TimeInput } from '../forms/inputs.js';
import { refuseFields } from '../forms/save-error.js';
import {
  DeleteDiscountDocument,
  type DiscountInput,
  SaveDiscountDocument,
} from '../generated/operations.js';
import { Card } from '../layout/page.js';
import { List, Rows } from '../lists/list.js';
import { AddButton, type Editor, RowButtons } from './editor.js';

const editor: Editor<DiscountInput> = {
  noun: 'discount',
  blank: {
    code: '',
    percent: null,
    amount: null,
    freeShipping: false,
    minSubTotal: null,
    startTime: null,
    endTime: null,
    maxUses: null,
    oncePerCustomer: false,
  },
  fields: (
    <>
      <TextInput source="code" label="Code" hint="It gives one of the next three." required />
      <div className="fields">
        <NumberInput source="percent" label="Percent off" decimals={4} />
        <AmountInput source="amount" label="Amount off" />
      </div>
      <Checkbox source="freeShipping" label="Free shipping" />
      <div className="fields">
        <AmountInput source="minSubTotal" label="For orders from" />
        <NumberInput source="maxUses" label="Most uses" />
      </div>
      <TimeInput source="startTime" label="Starts" />
      <TimeInput source="endTime" label="Ends" />
      <Checkbox source="oncePerCustomer" label="Once for each customer" />
    </>
  ),
  async save(input) {
    if (
      [input.percent, input.amount, input.freeShipping || null].filter((kind) => kind !== null)
        .length !== 1
    ) {
      throw refuseFields([
        'percent',
        'Give exactly one of a percent, an amount and free shipping.',
      ]);
    }
    await request(SaveDiscountDocument, { input });
  },
  deletion: DeleteDiscountDocument,
  warning: 'Orders keep their discount.',
};

export function Discounts(): ReactNode {
  const money = useMoney();
  return (
    <Card title="Discount codes" actions={<AddButton {...editor} />}>
      <List resource="discounts">
        <Rows<'discounts'>
          empty="There is no discount code."
          columns={{
            Code: ({ code }) => code,
            Gives: ({ percent, amount }) =>
              percent ? `${percent}% off` : amount ? `${money(amount)} off` : 'Free shipping',
            Starts: ({ startTime }) => startTime && formatTime(startTime),
            Ends: ({ endTime }) => endTime && formatTime(endTime),
            Uses: ({ uses, maxUses }) => (maxUses === null ? uses : `${uses} of ${maxUses}`),
            Actions: (discount) => (
              <RowButtons
                editor={editor}
                name={discount.code}
                record={{ ...discount, ...{ uses: undefined } }}
              />
            ),
          }}
        />
      </List>
    </Card>
  );
}
