import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { formatTime, useMoney } from '../format/format.js';
import { Facts } from '../layout/facts.js';
import { Card, Page } from '../layout/page.js';
import { Table } from '../lists/table.js';
import { OrderActions } from './order-actions.js';
import { OrderBadges, STATUS_NAMES } from './order-status.js';
import { nameOf, type Order, unitsLeft, useOrder } from './use-order.js';

export function OrderPage(): ReactNode {
  const order = useOrder();
  const { tracking, purchaseTime, finishTime } = order;
  return (
    <Page title={`Order #${order.number}`} actions={<OrderActions {...order} />}>
      <OrderBadges {...order} />
      <Items {...order} />
      <div className="columns">
        <Card title="Customer">
          <Facts
            facts={[
              ['Name', order.userName],
              ['E-mail', order.email],
              ['Phone', order.userMobile],
              ['Address', order.address],
              // `address` is free text, and may differ from the one that set the shipping and tax.
              [
                'Charged for',
                order.shippingAddress?.formatted !== order.address &&
                  order.shippingAddress?.formatted,
              ],
              ['Note', order.note],
            ]}
          />
        </Card>
        <Card title="History">
          <Facts
            facts={[
              ['Placed', formatTime(order.createTime)],
              ['Paid', purchaseTime && formatTime(purchaseTime)],
              [STATUS_NAMES[order.status], finishTime && formatTime(finishTime)],
              ['Carrier', tracking?.carrier],
              ['Tracking', tracking?.number],
              ['Link', tracking?.url && <a href={tracking.url}>{tracking.url}</a>],
            ]}
          />
        </Card>
      </div>
      <Payments {...order} />
    </Page>
  );
}

function Items(order: Order): ReactNode {
  const money = useMoney();
  const { subTotal, discount, shipping, taxLines, taxIncluded } = order.totals;
  return (
    <Card title="Items">
      <Table
        rows={order.orderLines}
        columns={{
          Product: (line) => <Link to={`/products/${line.productId}`}>{nameOf(line)}</Link>,
          Price: ({ price }) => money(price),
          Quantity(line) {
            const refunded = line.quantity - unitsLeft(order, line);
            return refunded > 0 ? `${line.quantity} (${refunded} refunded)` : line.quantity;
          },
          Total: ({ total }) => money(total),
        }}
      />
      <Facts
        className="amounts"
        facts={[
          ['Subtotal', money(subTotal)],
          [`Discount (${order.discountCode})`, order.discountCode && money(-discount || 0)],
          [`Shipping (${order.shippingRate?.name})`, order.shippingRate && money(shipping)],
          ...taxLines.map(
            ({ name, percent, amount }) =>
              [`${name}, ${percent}%${taxIncluded ? ', included' : ''}`, money(amount)] as const,
          ),
          ['Total', <strong>{money(order.price)}</strong>],
          ['Refunded', order.refunded > 0 && money(order.refunded)],
        ]}
      />
    </Card>
  );
}

function Payments({ payments, refunds }: Order): ReactNode {
  const money = useMoney();
  const rows = [
    ...payments.map((payment) => ({
      ...payment,
      kind: 'Payment',
      note: [payment.provider, payment.reference].join(' '),
    })),
    ...refunds.map((refund) => ({ ...refund, kind: 'Refund', note: refund.failure })),
  ].sort((one, other) => one.createTime.localeCompare(other.createTime));
  return (
    rows.length > 0 && (
      <Card title="Payments and refunds">
        <Table
          rows={rows}
          columns={{
            Time: ({ createTime }) => formatTime(createTime),
            Kind: ({ kind, note }) => (
              <>
                {kind} <small>{note}</small>
              </>
            ),
            Status: ({ status }) => (
              <span className={status === 'FAILED' ? 'badge bad' : 'badge'}>
                {status.toLowerCase()}
              </span>
            ),
            Total: ({ amount }) => money(amount),
          }}
        />
      </Card>
    )
  );
}
