import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { request } from '../api/request.js';
import { LIVE } from '../api/use-api.js';
import { counted, formatTime } from '../format/format.js';
import { FormDialog } from '../forms/form-dialog.js';
import { ResendDeliveryDocument } from '../generated/operations.js';
import { Card } from '../layout/page.js';
import { List, Rows } from '../lists/list.js';

const TONES = { PENDING: 'warning', DELIVERED: 'good', FAILED: 'bad' };

export function Deliveries(): ReactNode {
  return (
    <Card title="Deliveries">
      <List resource="deliveries" filter={{ webhookId: useParams().id }} queryOptions={LIVE}>
        <Rows<'deliveries'>
          empty="Nothing was sent in the last 14 days."
          columns={{
            Time: ({ createTime }) => formatTime(createTime),
            Event: ({ event, orderId }) => <Link to={`/orders/${orderId}`}>{event}</Link>,
            Status: ({ status }) => (
              <span className={`badge ${TONES[status]}`}>{status.toLowerCase()}</span>
            ),
            Answer: ({ failure, responseStatus, attempts, nextAttemptTime: next }) => (
              <>
                {failure ?? responseStatus}
                <small>
                  {counted(attempts, 'try', 'tries')}
                  {next && `, again at ${formatTime(next)}`}
                </small>
              </>
            ),
            Actions: ({ id, event }) => (
              <FormDialog
                label="Resend"
                subject={event}
                title={`Send ${event} again?`}
                action="Resend"
                done="It is on its way."
                values={{ id }}
                save={(variables) => request(ResendDeliveryDocument, variables)}
              />
            ),
          }}
        />
      </List>
    </Card>
  );
}
