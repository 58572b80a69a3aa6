import { type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'react-router';
import { counted } from '../format/format.js';
import { Card } from '../layout/page.js';
import { describeScope, Report } from './report.js';
import type { Import } from './use-import.js';

const STEPS = {
  WAITING: 'Waiting to start',
  READING: 'Reading the file',
  CHECKING: 'Comparing it with the catalog',
  WRITING: 'Changing the catalog',
};

/** Where a file stands: its progress, and then its report or its failure. */
export function ImportState({ current, outage }: { current: Import; outage?: string }): ReactNode {
  const { id, fileName, status, step, progress, report, failure } = current;
  const headline = useRef<HTMLParagraphElement>(null);
  // The button that started the run is gone.
  useEffect(() => {
    if (status === 'RUNNING') headline.current?.focus();
  }, [id, status]);

  return (
    <Card
      title={fileName}
      actions={status === 'IMPORTED' && <Link to="/products">See the products</Link>}
    >
      <p ref={headline} role="status" tabIndex={-1} className="headline">
        {describeStatus(current)}
      </p>
      {step && (
        <label className="meter">
          {STEPS[step]}
          <progress value={step === 'WAITING' ? undefined : (progress ?? 0)} />
        </label>
      )}
      {(failure ?? outage) && (
        <p role="alert" className="alert">
          {failure ?? outage}
        </p>
      )}
      {report && <Report report={report} isDone={status === 'IMPORTED'} />}
    </Card>
  );
}

function describeStatus({ status, dryRun, report }: Import): string {
  if (status === 'RUNNING') {
    return dryRun ? 'Checking the file…' : 'Importing… It goes on if you leave this page.';
  }
  if (status === 'UPLOADED') return 'The file has not been checked yet.';
  if (!report) return 'The file cannot be imported yet. Nothing was changed.';
  const scope = `${describeScope(report)} from ${report.source}`;
  if (status === 'IMPORTED') return `${report.update ? 'Updated' : 'Imported'} ${scope}.`;
  if (status === 'CHECKED') {
    return `Ready to ${report.update ? 'update' : 'import'} ${scope}. Nothing has changed yet.`;
  }
  const remedy =
    report.products > 0
      ? 'Fix the file, or choose below to skip bad rows.'
      : 'It has no good one. Fix the file, or say below what its columns hold.';
  const source = report.update ? 'an update by code' : report.source;
  return `The file, read as ${source}, has ${counted(report.invalidRows, 'bad row')}. ${remedy}`;
}
