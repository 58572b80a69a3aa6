import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { counted } from '../format/format.js';
import { FormDialog } from '../forms/form-dialog.js';
import { DeleteProductsDocument, SetProductsHiddenDocument } from '../generated/operations.js';

interface BulkProps {
  ids: string[];
  onSaved: () => void;
}

export function DeleteProducts({ ids, onSaved }: BulkProps): ReactNode {
  const products = counted(ids.length, 'product');
  return (
    <FormDialog
      label="Delete"
      className="danger"
      title={`Delete ${products}?`}
      action="Delete"
      done={`Deleted ${products}.`}
      values={{}}
      onSaved={onSaved}
      save={() => inBatches(ids, (batch) => request(DeleteProductsDocument, { ids: batch }))}
    >
      <p>This cannot be undone. Orders keep their copy.</p>
    </FormDialog>
  );
}

export function HideProducts({ ids, hidden, onSaved }: BulkProps & { hidden: boolean }): ReactNode {
  const products = counted(ids.length, 'product');
  const verb = hidden ? 'Hide' : 'Show';
  return (
    <FormDialog
      label={verb}
      title={`${verb} ${products}?`}
      action={verb}
      done={`${hidden ? 'Hid' : 'Showing'} ${products}.`}
      values={{}}
      onSaved={onSaved}
      save={() =>
        inBatches(ids, (batch) => request(SetProductsHiddenDocument, { ids: batch, hidden }))
      }
    />
  );
}

/** The API takes 250 ids at a time. */
async function inBatches(
  ids: string[],
  send: (batch: string[]) => Promise<unknown>,
): Promise<void> {
  for (let start = 0; start < ids.length; start += 250) await send(ids.slice(start, start + 250));
}
