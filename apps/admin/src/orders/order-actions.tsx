import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { request } from '../api/request.js';
import { useMoney } from '../format/format.js';
import { FormDialog } from '../forms/form-dialog.js';
import { CancelOrderDocument, MarkOrderPaidDocument } from '../generated/operations.js';
import { FulfilDialog } from './fulfil-dialog.js';
import { RefundDialog } from './refund-dialog.js';
import type { Order } from './use-order.js';

/** What can be done with the order now. */
export function OrderActions(order: Order): ReactNode {
  const { id, number, status, price } = order;
  const money = useMoney();
  const paidOnline = order.payments.some((payment) => payment.status === 'SUCCEEDED');
  return (
    <>
      <FormDialog
        isHidden={status !== 'OPEN'}
        label="Mark paid"
        className="primary"
        title={`Mark #${number} as paid?`}
        action="Mark paid"
        done="The order is paid."
        values={{ id }}
        save={(variables) => request(MarkOrderPaidDocument, variables)}
      >
        <p>Do this once {money(price)} has reached you in another way, such as in cash.</p>
      </FormDialog>
      <FulfilDialog {...order} />
      <RefundDialog {...order} />
      <Link className="button" to={`/orders/${id}/slip`}>
        Packing slip
      </Link>
      <FormDialog
        isHidden={status !== 'OPEN' && status !== 'PAID'}
        label="Cancel order"
        className="danger"
        title={`Cancel #${number}?`}
        action="Cancel order"
        done="The order is cancelled."
        values={{ id }}
        save={(variables) => request(CancelOrderDocument, variables)}
      >
        <p>
          Its units are for sale again, and this cannot be undone.{' '}
          {status === 'PAID' &&
            (paidOnline ? 'The payment is refunded.' : 'Give the money back yourself.')}
        </p>
      </FormDialog>
    </>
  );
}
