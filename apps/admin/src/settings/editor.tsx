import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { FormDialog } from '../forms/form-dialog.js';
import { guardAgainstRepeat } from '../forms/save-error.js';
import type { TypedDocumentString } from '../generated/operations.js';

/** How one kind of record is added, edited and deleted. */
export interface Editor<Input> {
  noun: string;
  blank: Input;
  fields: ReactNode;
  save: (input: Input) => Promise<unknown>;
  deletion: TypedDocumentString<unknown, { id: string }>;
  /** What to know before deleting one. */
  warning: string;
}

export function AddButton<Input extends object>({
  noun,
  blank,
  fields,
  save,
}: Editor<Input>): ReactNode {
  return (
    <FormDialog
      label={`Add ${noun}`}
      className="primary"
      title={`New ${noun}`}
      values={blank}
      save={(input) => save(input).catch(guardAgainstRepeat)}
    >
      {fields}
    </FormDialog>
  );
}

interface RowButtonsProps<Input> {
  editor: Editor<Input>;
  name: string;
  record: NoInfer<Input> & { id: string };
}

export function RowButtons<Input extends object>({
  editor,
  name,
  record,
}: RowButtonsProps<Input>): ReactNode {
  return (
    <>
      <FormDialog<Input>
        label="Edit"
        subject={name}
        title={`Edit ${name}`}
        values={record}
        save={editor.save}
      >
        {editor.fields}
      </FormDialog>
      <FormDialog
        label="Delete"
        subject={name}
        className="danger"
        title={`Delete ${name}?`}
        action="Delete"
        done="Deleted."
        values={{ id: record.id }}
        save={(variables) => request(editor.deletion, variables)}
      >
        <p>{editor.warning}</p>
      </FormDialog>
    </>
  );
}
