import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { LIVE } from '../api/use-api.js';
import { formatTime, useMoney } from '../format/format.js';
import { Select, TextInput } from '../forms/inputs.js';
import { Page } from '../layout/page.js';
import { Filters } from '../lists/filters.js';
import { List, Rows } from '../lists/list.js';
import { OrderBadges, STATUS_NAMES } from './order-status.js';

export function OrdersPage(): ReactNode {
  const money = useMoney();
  return (
    <Page title="Orders">
      <div className="card">
        <List resource="orders" queryOptions={LIVE}>
          <Filters>
            <TextInput source="search" label="Search" hint="A number, name or e-mail." />
            <Select
              source="status"
              label="Status"
              choices={[['', 'Any'], ...Object.entries(STATUS_NAMES)]}
            />
          </Filters>
          <Rows<'orders'>
            empty="No order was found. New ones appear here as they come."
            columns={{
              Order: ({ id, number }) => <Link to={`/orders/${id}`}>#{number}</Link>,
              Placed: ({ createTime }) => formatTime(createTime),
              Customer: ({ userName }) => userName,
              Status: (order) => <OrderBadges {...order} />,
              Total: ({ price }) => money(price),
            }}
          />
        </List>
      </div>
    </Page>
  );
}
