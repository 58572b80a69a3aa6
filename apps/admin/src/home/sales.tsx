import type { ReactNode } from 'react';
import { found } from '../api/api-error.js';
import { useApi } from '../api/use-api.js';
import { counted, useMoney } from '../format/format.js';
import { SalesDocument } from '../generated/operations.js';
import { Card } from '../layout/page.js';

/** Days are those of the browser's time zone. */
export function Sales(): ReactNode {
  const now = new Date();
  const dateOf = (month: number, day: number): string =>
    new Date(Date.UTC(now.getFullYear(), month, day)).toISOString().slice(0, 10);
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const variables = {
    from: dateOf(now.getMonth(), 1),
    to: dateOf(now.getMonth() + 1, 0),
    timeZone,
  };
  const month = found(useApi(SalesDocument, variables, { refetchInterval: 30_000 }).sales);
  const today = found(month.days[now.getDate() - 1]);
  const highest = Math.max(...month.days.map(({ total }) => total));
  const money = useMoney();
  return (
    <Card title="Sales">
      <div className="figures">
        {Object.entries({ Today: today, 'This month': month }).map(([name, sales]) => (
          <p key={name}>
            {name} <strong>{money(sales.total)}</strong>{' '}
            <small>{counted(sales.orderCount, 'order')}</small>
          </p>
        ))}
      </div>
      <ol className="chart" aria-label="Sales on each day of this month">
        {month.days.map(({ date, total, orderCount }, index) => {
          const summary = `${date}: ${money(total)}, ${counted(orderCount, 'order')}`;
          return (
            <li key={date} title={summary} data-day={index + 1}>
              <span
                role="img"
                aria-label={summary}
                style={{ height: `${(100 * total) / highest || 0}%` }}
              />
            </li>
          );
        })}
      </ol>
      <small>
        Paid orders, less their refunds.{highest > 0 && ` The best day had ${money(highest)}.`}
        {month.testTotal > 0 &&
          ` Test payments, which move no money, make up ${money(month.testTotal)}.`}
      </small>
    </Card>
  );
}
