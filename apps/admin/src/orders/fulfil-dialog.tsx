import type { ReactNode } from 'react';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { FormDialog } from '../forms/form-dialog.js';
import { TextInput } from '../forms/inputs.js';
import { SaveError } from '../forms/save-error.js';
import { FulfillOrderDocument, OrderDocument } from '../generated/operations.js';
import type { Order } from './use-order.js';

type Tracking = NonNullable<Order['tracking']>;

/** Fulfils a paid order, or corrects the tracking of one that is fulfilled. */
export function FulfilDialog({ id, number, status, tracking, price, refunded }: Order): ReactNode {
  const isFulfilled = status === 'FULFILLED';
  return (
    <FormDialog
      isHidden={status !== 'PAID' && !isFulfilled}
      label={isFulfilled ? 'Edit tracking' : 'Fulfil'}
      className={isFulfilled || (refunded > 0 && refunded === price) ? '' : 'primary'}
      title={`Tracking for #${number}`}
      action={isFulfilled ? 'Save' : 'Fulfil'}
      done="The order is fulfilled."
      values={{ carrier: null, number: null, url: null, ...tracking, seen: describe(tracking) }}
      save={async ({ seen, ...typed }, form) => {
        const stored = describe(found((await request(OrderDocument, { id })).order).tracking);
        if (stored && !describe(typed))
          throw new SaveError(
            `It has the tracking ${stored}, which can be replaced but not removed.`,
          );
        if (stored !== seen && stored !== describe(typed)) {
          form.setValue('seen', stored);
          throw new SaveError(`Meanwhile it was sent with ${stored}.`, undefined, 'Replace that.');
        }
        await request(FulfillOrderDocument, { id, tracking: typed });
      }}
    >
      <TextInput source="carrier" label="Carrier" />
      <TextInput source="number" label="Tracking number" />
      <TextInput
        source="url"
        label="Tracking link"
        hint={tracking ? undefined : 'All three may stay empty.'}
      />
    </FormDialog>
  );
}

function describe(tracking: Tracking | null): string {
  return [tracking?.carrier, tracking?.number, tracking?.url].filter(Boolean).join(', ');
}
