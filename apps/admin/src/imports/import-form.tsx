import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { Checkbox, type Choice, Select } from '../forms/inputs.js';
import { LeaveGuard } from '../forms/leave-guard.js';
import type { ImportOptionsInput } from '../generated/operations.js';
import { Card } from '../layout/page.js';
import { AUTOMATIC, DECIMAL_MARKS, encodingChoices, labelOf } from './choices.js';
import { ConfirmImport } from './confirm-import.js';
import type { Import, Start } from './use-import.js';

type Options = NonNullable<Import['options']>;

interface Values extends Omit<Options, 'map'> {
  /** What the owner chose for each column. */
  fields: (string | null)[];
}

const DEFAULTS: Options = {
  map: [],
  skipInvalid: false,
  replace: false,
  update: false,
  ignoreCurrency: false,
  decimal: null,
  encoding: null,
  sheet: null,
};

/** A change must be checked before it can be confirmed, so the report is always of what would run. */
export function ImportForm({ current, start }: { current: Import; start: Start }): ReactNode {
  const { id, status, report, columns, sheets } = current;
  const { map, ...others } = current.options ?? DEFAULTS;
  const mapped = columns.map(
    ({ name }) => map.find(({ column }) => column === name)?.field ?? null,
  );
  const form = useForm<Values>({ defaultValues: { ...others, fields: mapped } });
  const { isDirty } = form.formState;
  const check = useMutation({
    mutationFn: (values: Values) => start(id, true, toOptions(values, current)),
    networkMode: 'always',
  });
  const fields = current.fields.map((field): Choice => [field, labelOf(field)]);
  // A platform's export always has columns that are not read.
  const mayNeedNames =
    !report ||
    report.products === 0 ||
    map.length > 0 ||
    (report.format === 'plain' && report.unreadColumns.length > 0);

  return (
    <Card title="How to import it">
      <FormProvider {...form}>
        <form
          className="stack"
          onSubmit={(event) => void form.handleSubmit((values) => check.mutate(values))(event)}
        >
          <div className="fields">
            {sheets.length > 1 && (
              <Select
                source="sheet"
                label="Tab"
                choices={[AUTOMATIC, ...sheets.map((name): Choice => [name, name])]}
              />
            )}
            {sheets.length === 0 && (
              <Select source="encoding" label="Encoding" choices={encodingChoices(current)} />
            )}
            <Select source="decimal" label="Decimal mark" choices={DECIMAL_MARKS} />
          </div>
          {columns.length > 0 && (
            <details open={mayNeedNames}>
              <summary>What each column holds</summary>
              <div className="import-columns">
                {columns.map((column, index) => (
                  <div key={index} data-doubtful={column.doubtful}>
                    <Select
                      source={`fields.${index}`}
                      label={column.doubtful ? `${column.header} (in doubt)` : column.header}
                      hint={column.samples.join(' · ')}
                      choices={[
                        mapped[index] ? AUTOMATIC : ['', describeReading(column)],
                        ...fields,
                      ]}
                    />
                  </div>
                ))}
              </div>
            </details>
          )}
          <Checkbox
            source="skipInvalid"
            label="Skip bad rows"
            hint="The good rows are imported. What the shop has for a skipped row stays as it is."
          />
          <Checkbox
            source="replace"
            label="Replace the catalog"
            hint="Hides every product that the file lacks. None is deleted."
          />
          <Checkbox
            source="update"
            label="Update only prices and stock"
            hint="Finds SKUs by their codes, and adds no product."
          />
          <Checkbox
            source="ignoreCurrency"
            label="Ignore the file's currency"
            hint="Takes amounts in another currency as this shop's. They are not converted."
          />
          {check.error && (
            <p role="alert" className="alert">
              {check.error.message}
            </p>
          )}
          {status === 'CHECKED' && report && !isDirty ? (
            <ConfirmImport report={report} onConfirm={() => start(id, false, current.options)} />
          ) : (
            <button className="primary" aria-disabled={check.isPending}>
              {status === 'UPLOADED' ? 'Check the file' : 'Check again'}
            </button>
          )}
        </form>
        {isDirty && <LeaveGuard />}
      </FormProvider>
    </Card>
  );
}

function describeReading({ field, doubtful }: Import['columns'][number]): string {
  if (field) return `${labelOf(field)} (automatic)`;
  return doubtful ? 'Choose…' : 'Not imported';
}

function toOptions({ fields, ...others }: Values, current: Import): ImportOptionsInput {
  const before = current.options ?? DEFAULTS;
  // Another tab has other columns.
  if (others.sheet !== before.sheet) return others;
  const chosen = current.columns.flatMap(({ name: column }, index) => {
    const field = fields[index];
    return field ? { column, field } : [];
  });
  // A run that was interrupted lists no columns, and another encoding spells some of them anew.
  const map = (current.columns.length > 0 ? chosen : before.map).filter(
    ({ column }) => others.encoding === before.encoding || /^\p{ASCII}*$/u.test(column),
  );
  return { ...others, map };
}
