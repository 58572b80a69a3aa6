import type { ReactNode } from 'react';
import { counted } from '../format/format.js';
import { FormDialog } from '../forms/form-dialog.js';
import type { WholeImportReportFragment as ImportReport } from '../generated/operations.js';
import { describeScope } from './report.js';

interface ConfirmImportProps {
  report: ImportReport;
  onConfirm: () => Promise<void>;
}

/** Says once more what the dry run found that the shop would lose. */
export function ConfirmImport({ report, onConfirm }: ConfirmImportProps): ReactNode {
  const { created, updated, hidden, removedSkus, invalidRows } = report;
  const verb = report.update ? 'Update' : 'Import';
  return (
    <FormDialog
      className="primary"
      label={`${verb} ${counted(report.products, 'product')}`}
      title={`${verb} ${describeScope(report)}?`}
      action={verb}
      done="The import has started."
      values={{}}
      save={onConfirm}
    >
      <p>
        This adds {counted(created, 'product')} and changes {updated.toLocaleString()}. It cannot be
        undone, so export the catalog first if you want a copy.
      </p>
      {hidden > 0 && (
        <p className="alert">
          Replacing the catalog hides {counted(hidden, 'product')} that the file lacks: shoppers can
          no longer see or buy what is hidden. Nothing is deleted, and you can show each again.
        </p>
      )}
      {removedSkus > 0 && (
        <p className="alert">
          It removes {counted(removedSkus, 'SKU')} that its products no longer have in the file.
        </p>
      )}
      {invalidRows > 0 && <p>It skips {counted(invalidRows, 'bad row')}.</p>}
    </FormDialog>
  );
}
