import type { ReactNode } from 'react';
import { ApiError } from '../api/api-error.js';
import { request } from '../api/request.js';
import { useMoney } from '../format/format.js';
import { FormDialog } from '../forms/form-dialog.js';
import { AmountInput, Checkbox, NumberInput } from '../forms/inputs.js';
import { refuseFields, SaveError } from '../forms/save-error.js';
import { RefundOrderDocument } from '../generated/operations.js';
import { nameOf, type Order, standingRefunds, unitsLeft } from './use-order.js';

interface Refund {
  /** The API refunds nothing more for a key that it knows, so a form that is sent again is safe. */
  key: string;
  /** One for each line of the order. */
  units: (number | null)[];
  shipping: boolean;
  restock: boolean;
  amount: number | null;
}

/** What was sent with each key whose answer was lost. */
const unanswered = new Map<string, string>();

export function RefundDialog(order: Order): ReactNode {
  const money = useMoney();
  const { orderLines, totals } = order;
  const key = crypto.getRandomValues(new Uint32Array(4)).join('-');
  return (
    <FormDialog<Refund>
      isHidden={!order.purchaseTime || order.refunded >= order.price}
      label="Refund"
      title={`Refund #${order.number}`}
      action="Refund"
      done="The refund is on record."
      values={{
        key,
        units: orderLines.map(() => null),
        shipping: false,
        restock: false,
        amount: null,
      }}
      save={(refund) => sendRefund(order, refund)}
    >
      <p>
        {money(order.price)} was paid
        {order.refunded > 0 && `, and ${money(order.refunded)} refunded`}. Units go back at what was
        paid for them, with their tax.
        {!order.payments.some(({ status }) => status === 'SUCCEEDED') &&
          ' This only records it: give the money back yourself.'}
      </p>
      {orderLines.map((line, index) => (
        <NumberInput
          key={line.skuId}
          source={`units.${index}`}
          label={`Units of ${nameOf(line)}`}
          hint={`Up to ${unitsLeft(order, line)}.`}
        />
      ))}
      <Checkbox source="restock" label="Put these units back on sale" />
      {totals.shipping > 0 && !standingRefunds(order).some(({ shipping }) => shipping) && (
        <Checkbox
          source="shipping"
          label={`Refund the shipping, ${money(totals.shipping)}, with any tax on it`}
        />
      )}
      <AmountInput source="amount" label="Or just an amount" />
    </FormDialog>
  );
}

async function sendRefund(
  order: Order,
  { key, units, shipping, restock, amount }: Refund,
): Promise<void> {
  const lines = order.orderLines.flatMap(({ skuId }, index) =>
    units[index] ? { skuId, quantity: units[index], index } : [],
  );
  if ((lines.length > 0 || shipping) === (amount !== null)) {
    throw new SaveError('Choose units or the shipping, or else enter an amount.');
  }
  if (restock && lines.length === 0) throw refuseFields(['restock', 'Say which units, above.']);
  const parts = {
    lines: lines.map(({ skuId, quantity }) => ({ skuId, quantity })),
    shipping,
    restock,
  };
  const input = { orderId: order.id, key, ...(amount === null ? parts : { amount }) };
  const sent = JSON.stringify(input);
  if ((unanswered.get(key) ?? sent) !== sent) {
    throw new SaveError(
      'The first try may have been refunded. Send it again unchanged, or go back and look at the order.',
    );
  }
  await request(RefundOrderDocument, { input }).catch((error: ApiError) => {
    if (error.isOutcomeUnknown) unanswered.set(key, sent);
    const line = lines[Number(/lines\[(\d+)/.exec(error.field ?? '')?.[1])];
    throw line ? new ApiError(error.message, { field: `input.units.${line.index}` }) : error;
  });
}
