import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { formatTime } from '../format/format.js';
import { Facts } from '../layout/facts.js';
import { Card, Page } from '../layout/page.js';
import { useShop } from '../layout/use-shop.js';
import { Table } from '../lists/table.js';
import { STATUS_NAMES } from './order-status.js';
import { nameOf, unitsLeft, useOrder } from './use-order.js';

/** What goes in the parcel: no prices, and no units that were refunded. */
export function PackingSlip(): ReactNode {
  const order = useOrder();
  const actions = (
    <>
      <button className="primary" onClick={() => print()}>
        Print
      </button>
      <Link className="button" to={`/orders/${order.id}`}>
        Back to the order
      </Link>
    </>
  );
  return (
    <Page title={`Packing slip #${order.number}`} actions={actions}>
      {!['PAID', 'FULFILLED'].includes(order.status) && (
        <p className="alert">{STATUS_NAMES[order.status]}: do not send it.</p>
      )}
      <Card title={useShop().name}>
        <Facts
          facts={[
            ['Placed', formatTime(order.createTime)],
            ['For', order.userName],
            ['Address', order.address],
            ['Phone', order.userMobile],
            ['Shipping', order.shippingRate?.name],
            ['Note', order.note],
          ]}
        />
        <Table
          rows={order.orderLines.filter((line) => unitsLeft(order, line) > 0)}
          columns={{ Product: nameOf, Quantity: (line) => unitsLeft(order, line) }}
          empty="Every unit was refunded."
        />
      </Card>
    </Page>
  );
}
