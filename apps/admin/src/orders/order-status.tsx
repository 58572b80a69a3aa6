import type { ReactNode } from 'react';
import type { OrderRowFragment, OrderStatus } from '../generated/operations.js';

export const STATUS_NAMES: Record<OrderStatus, string> = {
  OPEN: 'Unpaid',
  PAID: 'To fulfil',
  FULFILLED: 'Fulfilled',
  CANCELLED: 'Cancelled',
  CLOSED: 'Expired',
};

const TONES: Partial<Record<OrderStatus, string>> = { PAID: 'warning', FULFILLED: 'good' };

export function OrderBadges({ status, test, price, refunded }: OrderRowFragment): ReactNode {
  return (
    <span className="row">
      <span className={`badge ${TONES[status] ?? ''}`}>{STATUS_NAMES[status]}</span>
      {refunded > 0 && (
        <span className="badge bad">{refunded < price ? 'Partly refunded' : 'Refunded'}</span>
      )}
      {test && <span className="badge">Test</span>}
    </span>
  );
}
