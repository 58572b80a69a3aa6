import type { EncodingChoice, ImportError, Outline, OutlinedColumn } from '@pannier/catalog-files';
import { MAX_PAGE_SIZE } from '@pannier/graphql-server';
import type { ImportReport } from '../report.js';

export const MOST_COLUMNS = 1000;
const LONGEST_FAILURE = 5000;

/** What a run leaves for its client to read. */
export interface Result {
  readonly report: ImportReport | null;
  readonly failure: string | null;
  readonly columns: readonly (OutlinedColumn & { readonly doubtful: boolean })[];
  readonly fields: readonly string[];
  readonly sheets: readonly string[];
  readonly encodings: readonly EncodingChoice[];
}

export const NO_RESULT = {
  report: null,
  failure: null,
  columns: [],
  fields: [],
  sheets: [],
  encodings: [],
} satisfies Result;

export function describeReport(report: ImportReport, outline: Outline): Result {
  const first = <Item>(items: readonly Item[]): Item[] => items.slice(0, MAX_PAGE_SIZE);
  return {
    ...describeOutline(outline, []),
    report: {
      ...report,
      problems: first(report.problems),
      leftOut: first(report.leftOut),
      warnings: first(report.warnings),
      unreadColumns: first(report.unreadColumns),
    },
  };
}

export function describeFailure(error: ImportError, outline: Outline): Result {
  return {
    ...describeOutline(outline, error.columns),
    failure: error.formMessage.slice(0, LONGEST_FAILURE),
    encodings: error.encodings,
  };
}

function describeOutline({ columns, fields, tabs }: Outline, doubtful: readonly number[]): Result {
  return {
    ...NO_RESULT,
    columns: columns
      .slice(0, MOST_COLUMNS)
      .map((column) => ({ ...column, doubtful: doubtful.includes(column.index) })),
    fields,
    sheets: tabs,
  };
}
