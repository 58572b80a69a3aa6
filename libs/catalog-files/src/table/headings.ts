import type { Heading } from '../formats/format.js';
import { ImportError } from '../import-error.js';
import { findCurrency } from '../rows/currency-marks.js';
import { splitHeader } from '../rows/header-key.js';
import type { Table } from './find-table.js';
import { columnName, findMappedColumns, type Mapping } from './mapping.js';

export function readHeadings(table: Table, mappings: readonly Mapping[]): Heading[] {
  const targets = findTargets(table, mappings);
  return table.headers.map((header, index) => {
    const { key, currency } = splitHeader(header);
    return {
      index,
      header: header || columnName(index),
      currency: currency ?? (targets.has(index) ? findCurrency(header) : undefined),
      ownKey: key,
      key: targets.get(index) ?? key,
      isMapped: targets.has(index),
      values: table.sample
        .map(({ cells }) => `${cells[index] ?? ''}`.replace(/\s+/g, ' ').trim())
        .filter(Boolean),
    };
  });
}

/** Of two mappings for one column the later holds, so that advice can be added to a command. */
function findTargets(
  { headers, headerRow }: Table,
  mappings: readonly Mapping[],
): Map<number, string> {
  return new Map(
    mappings.flatMap((mapping) => {
      const indexes = findMappedColumns(mapping, headers);
      if (indexes.length > 0) return indexes.map((index) => [index, mapping.target] as const);
      const names = headers.filter(Boolean).map((header) => `"${header}"`);
      const rest = `"${mapping.header}", but the header in row ${headerRow} has only ${names.join(', ')}.`;
      throw new ImportError({
        command: `--map names the column ${rest}`,
        form: `A field was chosen for the column ${rest}`,
      });
    }),
  );
}
