import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { found } from '../api/api-error.js';
import { LIVE, useApi } from '../api/use-api.js';
import { useMoney } from '../format/format.js';
import { LowStockDocument, WaitingDocument } from '../generated/operations.js';
import { Card, Page } from '../layout/page.js';
import { Table } from '../lists/table.js';
import { OrderBadges } from '../orders/order-status.js';
import { Sales } from './sales.js';
import { Setup } from './setup.js';

export function HomePage(): ReactNode {
  return (
    <Page title="Home">
      <Setup />
      <Sales />
      <div className="columns">
        <WaitingOrders />
        <LowStock />
      </div>
    </Page>
  );
}

function WaitingOrders(): ReactNode {
  const { paid, open } = useApi(WaitingDocument, {}, LIVE);
  const money = useMoney();
  return (
    <Card title="Orders that wait">
      <Table
        rows={[...found(paid).nodes, ...found(open).nodes]}
        empty="No order is waiting."
        columns={{
          Order: ({ id, number }) => <Link to={`/orders/${id}`}>#{number}</Link>,
          Customer: ({ userName }) => userName,
          Status: (order) => <OrderBadges {...order} />,
          Total: ({ price }) => money(price),
        }}
      />
      {paid?.pageInfo.hasNextPage && <Link to="/orders?status=PAID">All orders to fulfil</Link>}
      {open?.pageInfo.hasNextPage && <Link to="/orders?status=OPEN">All unpaid orders</Link>}
    </Card>
  );
}

function LowStock(): ReactNode {
  return (
    <Card title="Low stock">
      <Table
        rows={found(useApi(LowStockDocument, {}).lowStock)}
        empty="Nothing is running out."
        columns={{
          Product: ({ product, options }) => (
            <>
              <Link to={`/products/${product.id}`}>{product.title}</Link>
              <small>{options.map(({ value }) => value).join(' / ')}</small>
            </>
          ),
          Left: ({ stock }) => stock,
        }}
      />
    </Card>
  );
}
