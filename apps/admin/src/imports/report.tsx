import { type ReactNode, useState } from 'react';
import { counted } from '../format/format.js';
import type { WholeImportReportFragment as ImportReport } from '../generated/operations.js';
import { Facts } from '../layout/facts.js';

const LINES_AT_FIRST = 10;

export function describeScope({ update, products, skus }: ImportReport): string {
  return update
    ? `the prices or stock of ${counted(skus, 'SKU')} in ${counted(products, 'product')}`
    : `${counted(products, 'product')} with ${counted(skus, 'SKU')}`;
}

export function Report({ report, isDone }: { report: ImportReport; isDone: boolean }): ReactNode {
  const { problems, invalidRows } = report;
  const counts: [string, number][] = [
    ['New products', report.created],
    ['Changed products', report.updated],
    ['Unchanged products', report.unchanged],
    ['Of these, not published', report.unpublished],
    ['New categories', report.newCategories],
    [`SKUs ${isDone ? 'removed' : 'to remove'}, as the file lacks them`, report.removedSkus],
    [`Products ${isDone ? 'hidden' : 'to hide'}, as the file lacks them`, report.hidden],
    [isDone ? 'Bad rows skipped' : 'Bad rows', invalidRows],
  ];
  const unlisted = invalidRows - new Set(problems.map(({ row }) => row)).size;
  return (
    <>
      <Facts facts={counts.map(([name, count]) => [name, count > 0 && count.toLocaleString()])} />
      <Lines
        title="What is wrong"
        lines={[
          ...problems.map(
            ({ row, column, reason }) =>
              `Row ${row}${column === null ? '' : `, column "${column}"`}: ${reason}`,
          ),
          ...(unlisted > 0 ? [`And ${counted(unlisted, 'more bad row')}.`] : []),
        ]}
      />
      <Lines title="Worth a look" lines={report.warnings.map(describeRemark)} />
      <Lines title="Left out" lines={report.leftOut.map(describeRemark)} />
      {report.unreadColumns.length > 0 && (
        <p className="muted">Columns not imported: {report.unreadColumns.join(', ')}.</p>
      )}
    </>
  );
}

function describeRemark({ reason, count, rows }: ImportReport['warnings'][number]): string {
  if (rows.length === 0) return reason;
  const examples = `${rows.length === 1 ? 'row' : 'rows'} ${rows.join(', ')}`;
  const many = count > rows.length ? `${count.toLocaleString()} times, as in ` : '';
  return `${reason} (${many}${examples})`;
}

function Lines({ title, lines }: { title: string; lines: string[] }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (lines.length === 0) return null;
  return (
    <div className="stack findings">
      <h3>{title}</h3>
      <ul>
        {(isOpen ? lines : lines.slice(0, LINES_AT_FIRST)).map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
      {lines.length > LINES_AT_FIRST && (
        <button className="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Show fewer' : 'Show more'}
        </button>
      )}
    </div>
  );
}
