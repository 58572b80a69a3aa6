import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { useApi } from '../api/use-api.js';
import { Chips } from '../forms/chips.js';
import { type Choice, TextInput } from '../forms/inputs.js';
import {
  DeleteWebhookDocument,
  SaveWebhookDocument,
  type WebhookInput,
  WebhooksDocument,
} from '../generated/operations.js';
import { Card } from '../layout/page.js';
import { Table } from '../lists/table.js';
import { AddButton, type Editor, RowButtons } from './editor.js';

const EVENTS = [
  'placed',
  'paid',
  'fulfilled',
  'cancelled',
  'closed',
  'refunded',
  'refund_failed',
].map((change) => `order.${change}`);

export function Webhooks(): ReactNode {
  const [secret, setSecret] = useState<string>();
  const editor: Editor<WebhookInput> = {
    noun: 'webhook',
    blank: { url: '', events: EVENTS },
    fields: (
      <>
        <TextInput source="url" label="URL" required />
        <Chips
          source="events"
          label="Events"
          choices={EVENTS.map((name): Choice => [name, name])}
        />
      </>
    ),
    async save(input) {
      const { saveWebhook } = await request(SaveWebhookDocument, { input });
      if (saveWebhook?.secret) setSecret(saveWebhook.secret);
    },
    deletion: DeleteWebhookDocument,
    warning: 'What it was still to be sent is dropped.',
  };
  return (
    <Card title="Webhooks" actions={<AddButton {...editor} />}>
      {secret && (
        <p role="alert">
          Copy the new webhook’s signing secret now, as it is never shown again:{' '}
          <code>{secret}</code>
        </p>
      )}
      <Table
        rows={found(useApi(WebhooksDocument, {}).webhooks)}
        empty="A webhook tells a program of yours when an order changes."
        columns={{
          URL: ({ url }) => url,
          Events: ({ events }) => events.join(', '),
          Sent: ({ id }) => <Link to={`/settings/webhooks/${id}`}>Deliveries</Link>,
          Actions: (webhook) => <RowButtons editor={editor} name={webhook.url} record={webhook} />,
        }}
      />
    </Card>
  );
}
